import { singulars, wordSet } from './word-set.ts';

/**
 * Things that people pay for. Any word may follow "for"; this list only vouches for one that stands alone, as in
 * "$12 lunch", where small talk could stand too. A word that is missing from it costs a question, and nothing worse.
 */
const THINGS = wordSet(`
  breakfast brunch lunch dinner supper meal food snack dessert takeout takeaway delivery restaurant cafe bar pub club
  bakery deli diner picnic bbq barbecue buffet catering grocery shop shopping market supermarket store run haul order
  pizza burger fry sushi taco burrito ramen noodle curry thai chinese indian mexican italian korean pho kebab tapa pasta
  sandwich salad soup steak chicken wing fish seafood meat dumpling bagel donut croissant pastry cake cookie chocolate
  candy gelato cream popcorn chip bread milk egg butter cheese yogurt cereal rice flour sugar oil spice fruit veg veggie
  vegetable produce banana apple coffee latte espresso tea boba juice smoothie soda water drink beer wine booze liquor
  alcohol cocktail shot round pint keg vodka whisky whiskey gin rum tequila champagne ice bean pod paella crepe churro

  rent deposit mortgage utility bill electric electricity power energy gas heat heating internet wifi wi-fi broadband
  cable tv phone trash garbage sewer insurance tax council cleaner cleaning maid laundry plumber electrician handyman
  locksmith landlord gardener lawn exterminator repair fix key paint tool furniture couch sofa table chair desk bed
  mattress lamp rug curtain shelf mirror fridge microwave kettle toaster vacuum router fan heater filter bulb lightbulb
  battery supply stuff essential toiletry paper tp towel roll soap detergent shampoo toothpaste sponge bag liner bleach
  foil wrap pan pot plate mug dish dishwasher candle plant flower tree decoration light litter vet pet storage moving
  mover babysitting babysitter nanny daycare firewood propane charcoal subscription membership dues fee fine postage

  taxi cab ride bus train tram metro subway tube rail ferry boat flight plane airfare fare shuttle transfer transport
  car van rental scooter bike moped tuk-tuk tuktuk fuel petrol diesel tank toll parking hotel hostel motel room cabin
  villa apartment lodging house flat cottage chalet campervan hire brekkie accommodation campsite camping luggage baggage locker visa sim esim tour guide trip excursion
  cruise safari museum gallery zoo aquarium park entry entrance admission ticket tix pass lift ski kayak snorkel gear
  souvenir sunscreen map umbrella pharmacy medicine meds adapter charger

  movie cinema concert show gig festival game match bowling karaoke golf poker gym yoga class lesson massage spa haircut
  party gift present card book tip tab check receipt lost_a_bet lost_the_bet

  scarf hat shirt dress jumper sweater jeans trainers sneakers boots watch jewellery jewelry perfume makeup headphones console
  theatre theater opera ballet stadium sash costume wristband cottage caravan tent glamping deposit babysitter cook chef maid
  slab sixpack cider mixer sausage bacon pancake brownie crisps nuggets gyros schnitzel tacos tapas fondue dessert pudding
  maccies maccas nandos wagamama greggs pret subway zepto blinkit loblaws kmart bunnings wetherspoons spoons b&q argos boots
  lease dumpster skip carpet boiler microwave blender television freezer wardrobe dresser airfryer vet kennel daycare nursery
  referee trophy kit jersey racket strings rehearsal studio merch tutor course conference hosting domain software

  subtotal forever_21 woolies coles asda morrisons waitrose co-op ocado swiggy zomato grab ola carrefour mercadona rewe edeka publix
  wegmans 7-eleven motel_6 super_8 bob_evans chippy servo leccy makan powder tablet liquid softener wipe tissue loo
  broom mop bin duvet pillow sheet blanket hardware screw drill ladder part tire tyre mot service servicing wash
  tuition textbook uniform shoe coat jacket clothes prescription dentist doctor glasses charity donation registration
  pitch court booking reservation venue dj photographer balloon invitation prosecco cider cava sangria beverage
  appetizer starter nacho hotdog pancake waffle curry biryani dosa chai bagels oyster lobster falafel shawarma pie
  nappy diaper formula toy laptop printer ink stamp envelope cd dvd subscription wood ticket rafting climbing diving
  surfing skiing hiking paintball karting escape_room sauna pool beach sunbed lounger tasting workshop tv_licence

  uber lyft bolt ubereats doordash grubhub deliveroo instacart airbnb amazon costco walmart target ikea aldi lidl tesco
  sainsbury's safeway kroger cvs walgreens starbucks mcdonald's mcdonalds chipotle domino's dominos kfc netflix spotify
  hulu disney hbo youtube comcast xfinity verizon trader_joe's trader_joes five_guys 7_eleven best_buy dollar_store
`);

export const isThing = (word: string): boolean => singulars(word).some((singular) => THINGS.has(singular));

/** Plurals that nobody counts, so that "12 groceries" is money. */
export const UNCOUNTED = wordSet('groceries utilities bills supplies fees dues essentials toiletries');

/** What is bought for someone without their owing for it. */
export const OCCASIONS = wordSet('birthday bday b-day gift gifts present presents surprise farewell wedding party');

/** What one buys from its owner, where a ticket or a lunch is bought for them. */
export const BELONGINGS = wordSet(
  'old used bike car van scooter phone tv laptop couch sofa table chair desk bed lamp fridge',
);

/** What is known by a number: "room 204". */
export const NUMBERED = wordSet(
  'room table seat gate platform flight route line unit apartment number size channel terminal pier lot level floor',
);

/** Those whom people pay for a service, so that a "him" or "her" after one is no member. */
export const TRADES = wordSet(`
  cleaner plumber electrician handyman locksmith landlord landlady gardener builder decorator painter fitter fencer mechanic
  driver guide teacher tutor coach instructor babysitter sitter nanny carer cook chef maid waiter waitress magician
  entertainer photographer dj dealer seller buyer owner host vet dentist doctor referee ref caddie caddy farmer butcher
  guy man woman lady bloke
`);

/** Those who might do the paying themselves. */
export const PAYERS = wordSet('insurance landlord airbnb hotel council');
