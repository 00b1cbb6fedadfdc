import { wordSet } from './word-set.ts';

/** Given names that often turn up as words in talk of money, so that only their place can tell which is meant. */
export const NAMES_AND_WORDS = wordSet(`
  april art august autumn basil bill brandy candy cash cherry chip clay crystal dawn ginger holly honey ivy jack june
  mark max may olive pat penny pepper rose ruby rusty sage sherry sky summer sunny van will
`);

/** Common given names, which are next to never meant as words, though a dictionary has some of them. */
export const GIVEN_NAMES = wordSet(`
  amber bob bobby carol chuck cliff daisy dean don drew earl eve faith frank gene glen grace grant guy harry hazel heather
  hope hunter iris jade jasmine jay jimmy john joy ken lance lee lily mason matt max mike miles nick norm peter ray rich
  rick rob robin rod sally sandy sue ted terry tom victor violet wade

  aaron abby abdul abi adam aditya adrian ahmed aidan aisha alan alex alexa alfie ali alice alicia alison amanda amara
  amelia amina amir amit amy ana ananya andre andrea andrew andy angela angie anil anita anjali ann anna anne annie
  anthony aoife archie arjun arthur ashley ava barbara barry bea bec becca becky bella ben beth bethany betty bex bianca
  billy blake brad brandon brenda brendan brett brian bridget brooke bruce bruno bryan caitlin caleb callum cam cameron
  camille cara carl carla carlos carmen caroline carrie casey cassie cath catherine cathy chad charles charlie charlotte
  chen chloe chris christine ciara cindy claire clara clare claudia cody colin connor conor craig dan dana dani daniel
  danielle danny darren dave david deb debbie deepa deepak denise dennis derek dev diana diane diego divya dom donna
  doreen dorothy doug duncan dylan ed eddie eileen elena eli eliza elizabeth ella ellen ellie elliot em emeka emily emma
  eoin eric erica erik erin esther ethan eva evan evie farah fatima felix fin finn fiona fran fred freddie freya gabe
  gabi gabriel gail gareth gary gav gavin gaz gemma geoff george gill gina giulia gordon graham greg hailey hamza hana
  hannah hans harriet hassan hayley heidi helen henry hiroshi hugh hugo ian imogen imran ines isaac isabel isabella isla
  ivan izzy jackie jacob jake james jamie jane janet jared jason javier jaz jean jeff jen jenna jennifer jenny jeremy
  jerry jess jesse jessica jill jim jo joan joanna joanne joao jodie joe joel joey jon jonah jonas jonathan jonny jordan
  jorge jose joseph josh juan judith judy jules julia julian julie justin kai karan karen karim karl karthik kat kate
  katherine kathy katie katy kavya kayla keith kelly kenji kerry kev kevin kieran kim kiran kirsty kofi kris kumar kyle
  lara larry lars laura lauren leah leila lena leo leon lesley lewis lexi liam linda lindsay lisa liv liz lizzie logan
  lola lorna lou louis louise luca lucas lucia lucy luis lukas luke lydia lynn maddie maddy maggie malcolm mandy manuel
  marc marco marcus margaret maria marie marina mario marta martha martin mary mateo matteo matthew maureen maya meera
  meg megan mehmet mei mel melissa mia michael michelle mick miguel millie mina mo mohammed molly monica morgan muhammad
  nadia nancy naomi nat natalie natasha nate nathan neha neil niall niamh nico nicola nicole nigel nik nikhil nikki nina
  nisha noah noor nora olga oli oliver olivia ollie olly omar oscar owen pablo paige pam patricia patrick paul paula
  pauline pedro pete phil philip phoebe pierre pooja poppy pradeep priya quinn rachel rafael rahul raj ravi rebecca rhys
  ricardo richard riley rita robbie robert roger rohan rohit ron rory rosa rosie ross roy russ ruth ryan sam samantha
  samir sana sandra sanjay sara sarah sasha scott sean seb shane shannon sharon shaun shaz sheila shirley shreya sid
  simon sinead siobhan sneha sofia sonia sophia sophie stacey stan stef steph stephen steve steven stu stuart sunil susan
  susie suzy sven tamara tanya tara tariq tash taylor tess tessa theo thomas tia tiffany tim tina toby todd tomas tommy
  tony tracy travis trevor trish tunde tyler val valerie vanessa vera vic vicky vijay vikram vince wei wendy xavier
  yasmin yuki yusuf yvonne zac zach zack zain zainab zara zoe
`);

export const isGivenName = (word: string): boolean => NAMES_AND_WORDS.has(word) || GIVEN_NAMES.has(word);
