/** Questions about a draft, and what is said around a reply. */
export const DIALOGUE = {
  you: 'you',

  'ask.adjust': '{balance} Shall I make up the difference (1), or is this a new IOU on top (2)?',
  'ask.amount': `How much{kind, select,
    debt {{sharers, select, false {} other { {isPlural, select, true {do} other {does}} {sharers} owe{payers, select, false {} other { {payers}}}}}{reason, select, false {} other { for {reason}}}}
    payment {{payers, select, false {} other { did {payers} pay{sharers, select, false {} other { {sharers}}}}}}
    other { was {reason, select, false {it} other {it for {reason}}}}}?`,
  'ask.payers': `{kind, select,
    debt {To whom {isPlural, select, true {do} other {does}} {sharers} owe {sum, select, false {it} other {{sum}}}}
    payment {Who paid{sharers, select, false {} other { {sharers}}}{sum, select, false {} other { {sum}}}}
    other {Who paid{sum, select, false {} other { the {sum}}}{reason, select, false {} other { for {reason}}}}}?`,
  'ask.sharers': `{kind, select,
    debt {Who owes {payers} {sum, select, false {that} other {{sum}}}?}
    payment {Whom did {payers} pay{sum, select, false {} other { {sum}}}?}
    other {{ways, select, false {Who shares} other {Which {ways} share}} {sum, select, false {it} other {the {sum}}}{isEach, select, true { each} other {}}{reason, select, false {} other { for {reason}}}? Tell me their names.}}`,
  'ask.how': `Reply with a number{missing, select,
    amount {, or with the amount}
    sharers {, or with the names}
    payers {, or with the name}
    change {, or tell me what to change}
    other {}}.`,
  'ask.howMuchOfDebt': 'Was it all that was owed?',
  'ask.whichCurrency': 'In which currency?',
  'ask.none': '{count, plural, one {No} other {None of these}}',
  'ask.onTop': '{balance} Is this a new IOU on top of that?',
  'ask.repayment': 'Was that paying {name} back, or a new expense?',
  'ask.secondPayment': '#{number} has that payment already. Is this a second one?',
  'ask.usualSharers': 'Who shares it?',
  'ask.whoAreYou': 'Welcome{name, select, false {} other {, {name}}}. Were you added to the group already?',
  'ask.whichIou': 'Which IOU do you mean?',
  'ask.whichRepeats': '#{number} has fallen due {count} times. Which of them do you mean?',
  'doubt.afterBoardAction': 'The last thing you did here was to {deed}.',

  'intent.amend': `{kind, select, void {Delete} repudiate {Repudiate} revert {Refuse} accept {Accept} other {Stop repeating}} {number, select, false {the last one} other {#{number}}}{iou, select, false {} other {: {iou}}}`,
  'intent.change': 'Change #{number}{from, select, false {} other { from {from} on}} to: {iou}',
  'intent.claim': '{label, select, false {I am someone else} other {I am {label}}}',
  'intent.currency': 'Use {code} from now on',
  'intent.draft': `{kind, select, payment {A repayment} debt {A new debt} other {A new expense}}{reason, select, false {} other { for {reason}}}{payers, select, false {} other {{kind, select, debt {, owed to {payers}} other {, paid by {payers}}}}}`,
  'intent.everyRepeat': 'Every repeat, past ones too',
  'intent.member':
    '{kind, select, add {Add {name}} remove {Stop {name} sharing expenses} block {Block {name}} other {Unblock {name}}}',
  'intent.new': 'A new one: {iou}',
  'intent.newPerson': '{name} (new)',
  'intent.repeatsFrom': 'Those from {day} on',

  'target.doesNotRepeat':
    '#{number} does not repeat, so nothing was changed. For one that does, say the expense with "every month".',
  'target.isRate': '#{number} is a change of interest. Set a new rate instead.',
  'target.isVoid': '#{number} is already void.',
  'target.none': 'Which IOU? Give its number or what it was for. "history" lists them.',
  'target.notFound':
    'I found no {words, select, false {such IOU} other {IOU for "{words}"}}, so nothing was changed. "history" lists them.',
  'target.partlySeen': 'You see only part of #{number}. If it is wrong about you, repudiate it.',
  'target.unchanged': '#{number} says that already: {iou}.',

  'reply.confined': 'A reply to an alert can act only on its IOU. Send that as a new message.',
  'reply.dropped': 'OK, nothing was recorded.',
  'reply.earlierDropped': '(I had no answer about "{line}", so that one is not recorded.)',
  'reply.editOnlyIous': 'An edit can only change an IOU into another. Send that as a new message.',
  'reply.hello': 'Hello! I keep track of who owes whom.',
  'reply.noLineRecorded': 'Nothing in that message was recorded.',
  'reply.noQuestion': 'No question is open, so nothing was recorded.',
  'reply.nothingRecorded': 'Nothing was recorded.',
  'reply.promise': 'OK. Tell me once it is paid, and I will record it.',
  'reply.questionClosed': 'That question is closed, or was not for you.',
  'reply.remark': 'OK.',
  'reply.sayUndo': 'Wrong? Say undo.',
  'reply.sendAsNew': 'Send that as a new message.',
  'reply.stillAsking': 'My question is still open: answer it, or say "never mind".',
  'reply.suggestion':
    '{author} recorded #{number}, so changing it needs their OK. {author}, say "yes" to agree. {change}.',
  'reply.unchanged': '{numbers} {count, plural, one {is as it was} other {are as they were}}.',
  'reply.undoAlone': 'Send undo on its own.',
  'reply.welcome': "You're welcome.",
  'reply.whatToChange': 'Nothing is recorded yet. Tell me what to change, or say "never mind".',

  'claim.gone': 'Someone else has taken that account meanwhile.',
  'claim.none': 'Nobody has lately taken over an account of yours, or one that you added.',
  'claim.refused': `{label} in {group} is not yours, and nor are its IOUs.`,
  'claim.takeBack': '(Wrong person? You or {adder} can say "unclaim".)',
  'claim.taken': 'Welcome, {name}. I take you for the {label} whom {adder} added.',
  'claim.takenBack': `{label} is nobody''s again, with its IOUs. The newcomer is now {own}.`,

  'link.withdrawn':
    'Others here could read that code, so it no longer works. Get a new one, and say it in a direct message.',

  'reply.missing': `This chat has {size} members, and only {sharers} share expenses. Anyone who is missing can say "join".`,

  'button.agree': 'Agree',
  'button.join': 'Join',
  'button.undo': 'Undo',

  'preview.answer': 'An answer to a question.',
  'preview.options': 'I would ask if you mean: {readings}.',
  'preview.plain': '{readings}.',
  'preview.unclear': 'Not clear yet.',
  'preview.wouldAsk': 'I would ask: {question}',

  'help.heading': 'You can say things like:',
  'help.addPeople': `"add Sam and Kim", to have them share expenses{isRoom, select, true { (those in this chat can say "join")} other {}}`,
  'help.balance': '"balance", to see who owes what, or "history" for each IOU',
  'help.correct': '"actually it was 45", or "undo", to put your last IOU right',
  'help.debt': '"{name} owes me 12 for lunch"',
  'help.expense': '"I paid 60 for dinner", which everyone shares',
  'help.expenseWith': '"I paid 60 for dinner with {name}"',
  'help.howToSay': 'Tell me who paid or who owes, how much and what for, or say "help".',
  'help.mendAny':
    'To put an IOU right, tell me which and how, like "change 41 to 15". To refuse one, say "repudiate" and its number. "history" lists them.',
  'help.mendOwn': `If #{number}{reason, select, false {} other { ({reason})}} is wrong, tell me the right amount, payer or people, or say undo.`,
  'help.mendTheirs': `If #{number}{reason, select, false {} other { ({reason})}} is wrong, tell me what it should be, or say "repudiate {number}" to refuse your part.`,
  'help.newGroup': '"new group lisbon", to share expenses on a trip or in a house',
  'help.repay': '"I paid {name} {sum}", once you have',
  'help.settle': '"settle up", for the fewest payments that clear everything',
  'help.someone': 'Sam',
} as const;
