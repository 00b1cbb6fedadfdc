/** Each row is one given name, with the short forms that do not simply begin it. */
const ROWS = `
  abigail abby abbie gail | albert bert al | alexander alexandra alex sasha sandy xander lexi | alfred fred alfie
  andrew andy drew | angela angie | anthony tony | antonio toni tono | barbara barb babs | benjamin ben benny benji
  catherine katherine kathryn kathleen kate katie kathy cathy kat kit kitty | charles charlie chuck chaz
  charlotte charlie lottie | christopher chris kit topher | christina christine chris tina chrissy | cynthia cindy
  daniel danny dani | david dave davey | deborah debbie deb | donald donnie | dorothy dot dottie
  edward ed eddie ted teddy ned | eleanor ellie nora nell | elizabeth liz lizzie beth betty eliza libby
  francis francisco frank frankie paco pancho | frederick fred freddie | gabriel gabe | gabriela gabrielle gabby gabi
  gerald gerry jerry | giuseppe beppe | gregory greg | guillermo memo | harold harry hal | henry hank harry hal
  ignacio nacho | isabel isabella isabelle izzy bella | jacob jake | jacqueline jackie | james jim jimmy jamie
  jennifer jen jenny | jessica jessie | john jack johnny | jonathan jon jonny | jose pepe | joseph joe joey
  judith judy | kenneth ken kenny | lawrence laurence larry | leonard leo lenny | madeline madeleine madison maddie maddy
  margaret maggie meg peggy marge | matthew matt matty | michael mike mikey mick mickey | michelle shelly
  mohammed muhammad mo | nathan nathaniel nate | nicholas nicolas nick nicky nico | nicole nikki nicky
  oliver ollie | olivia liv livvy | patricia pat patty trish tricia | patrick pat paddy | philip phillip phil pip
  rebecca becky becca bex | richard rick ricky dick rich richie | robert bob bobby rob robbie bert
  ronald ronnie | samantha sammy | samuel sammy | sarah sally | stephen steven steve stevie | susan sue susie
  theodore theo ted teddy | thomas tom tommy | timothy timmy | victoria vicky vic tori | vincent vince vinny
  william will bill billy willy liam | zachary zach zack | mother mum mom mummy mommy mam | father dad daddy papa
`
  .split(/[|\n]/)
  .map((row) => row.trim().split(' '));

/** Returns the other forms of a given name: Michael and Mick, for Mike. */
export const formsOf = (name: string): string[] =>
  ROWS.filter((row) => row.includes(name)).flatMap((row) => row.filter((form) => form !== name));
