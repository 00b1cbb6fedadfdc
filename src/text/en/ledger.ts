/** IOUs, balances and answers about them. */
export const LEDGER = {
  'iou.adjustment': 'adjustment',
  'iou.all': 'all {count}',
  'iou.before': 'Before: {changes}.',
  'iou.expense': `{payers} paid {sum}{paid, select, false {} other { ({paid})}}{reason, select, false {} other { for {reason}}}{when, select, false {} other { {when}}}, {each, select,
    false {shared as {parts}}
    other {shared by {sharers} ({each} each)}}`,
  'iou.forgiven': '{creditor} let {debtor} off {sum}',
  'iou.inProportion': 'The total is split in proportion to your figures.',
  'iou.invited':
    '{names} {count, plural, one {is} other {are}} new{isReached, select, true {, and will be told} other {}}.',
  'iou.newHere': '{names} {count, plural, one {is} other {are}} new here.',
  'iou.nowSharing': '{names} {count, plural, one {is} other {are}} new here, and will share expenses from now on.',
  'iou.onBehalf': 'paying {payees}',
  'iou.otherCurrency': 'I now assume {code}. If not, say "currency {usual}".',
  'iou.others': '{count} others',
  'iou.rearranged': 'it only moves a debt to match the plan, and changes no balance',
  'iou.recorded':
    '#{number}{replaces, select, false {} other { replaces #{replaces}:}} {iou}{group, select, false {} other { in {group}}}.',
  'iou.today': 'today',
  'iou.toShare': 'To have them share expenses, say "add {names}".',
  'iou.twin': 'It looks like #{twin}, which {author} recorded. If they are the same, say "delete {number}".',
  'iou.wasFor': '{reason, select, false {with no reason} other {for {reason}}}',
  'iou.wasPaidBy': 'paid by {names}',
  'iou.wasSharedBy': 'shared by {names}',

  'balance.allEven': 'Everyone is even.',
  'balance.anyoneNext': 'Everyone is even, so anyone can pay next.',
  'balance.even': '{names} are even.',
  'balance.evenWithAll': '{name, select, false {You are} other {{name} is}} even with everyone.',
  'balance.inAll': 'In all, {standing}.',
  'balance.inGroup': 'In {group}:',
  'balance.more': 'And {count} more. Say "balance with" and a name.',
  'balance.net': `{name} {owed, select,
    false {{owing, select,
      false {{isYou, select, true {are} other {is}} even}
      other {{isYou, select, true {owe} other {owes}} {owing}}}}
    other {{isYou, select, true {are} other {is}} owed {owed}{owing, select,
      false {}
      other {, and {isYou, select, true {owe} other {owes}} {owing}}}}}`,
  'balance.netted': 'With debts netted: {payments, select, false {everyone is even.} other {{payments}}}',
  'balance.owesMost':
    '{names} {count, plural, one {{isYou, select, true {owe} other {owes}} the most: {sum}} other {owe the most: {sum} each}}.',
  'balance.ownPart': "{name, select, false {Your} other {{name}''s}} part, with debts netted: {payments}",
  'balance.whyNetted': 'Netting changes only who is paid, so that there are fewer payments.',
  'balance.paysNext': '{names} should pay next, being furthest behind ({sum}{count, plural, one {} other { each}}).',
  'balance.someEven': '{names} {isPlural, select, true {are} other {is}} even.',
  'balance.toSettle': 'Say "settle up" for all the payments.',

  'explain.earlier': 'There are {count} earlier IOUs, which "history" lists. The latest:',
  'explain.leaves': 'That leaves: {debts}',
  'explain.line': '#{number} {iou}.',
  'explain.nothing': 'Nothing is recorded for {names}.',

  'find.more': 'And {count} more.',
  'find.nearest': 'Nothing is recorded for exactly "{words}". The nearest:',
  'find.none': 'Nothing is recorded for "{words}".',
  'find.nothingYet': 'No expenses are recorded yet.',

  'people.added': `{names} {count, plural, one {is} other {are}} in{addresses, select, false {} other {, and will be alerted at {addresses}}}.{sharers, select, false {} other { Sharing expenses: {sharers}.}}`,
  'people.askAuthor': 'Whoever recorded it can split it anew.',
  'people.authorRemoved': 'To end your part of #{number}, say "repudiate {number}".',
  'people.left': `{name, select, false {You no longer share} other {{name} no longer shares}} the expenses of {group}. What is owed stays owed.{name, select, false { Say "join" to come back.} other {}}`,
  'people.removed': `{name} no longer shares the expenses of {group}{isShutOut, select, true {, and sees only their own IOUs} other {}}. What is owed stays owed.`,
  'people.stillRepeats': 'This goes on as it was: #{number} {iou}.',

  'group.archived': `{group} is archived, and can only be read. Say "reopen {group}" to use it again.`,
  'group.dormant': `You have a balance with {name} in {group}, where your messages do not go. To settle it, say "use {group}", and then tell me again.`,
  'group.reopened': '{group} is open again.',
  'group.invitation': `For {days} days, whoever sends me "join {code}" in a direct message, by any channel, is in {group}. Say "withdraw invite" to end that sooner.`,
  'group.invitationWithdrawn': 'No code lets anyone into {group} now.',
  'group.joined': 'Your messages now go to {group}.',
  'group.renamed': '{old} is now {name}.',

  'import.refused':
    '{name} repudiated {name, select, You {your} other {their}} part of the import that began with #{number}.',

  'page.revert': 'Refuse the change, and put it back',

  'alert.imported': `{actor} imported {what} into {group}. Say "revert {first}" to refuse your part of them all, or "history" to see them.`,
  'alert.given': `{giver} gave you the account {label} in {group}.{balance, select, false {} other { {balance}}}{isOffered, select, true { Say "unclaim" to refuse it, or "use {group}" to take part.} other {}}`,
  'alert.itSaid': 'It said: {iou}.',
  'alert.later': 'With what is dated later, by {day}: {debts}.',
  'alert.revert': 'Say "revert {number}" to have it as it was.',
  'alert.partOfImport': 'Your part of them: {debts}.',
  'alert.partOfMerge': 'Your part of it: {ious}{more, plural, =0 {} other {; and # more}}.',

  'repeats.line': '#{number} {iou}. It is next due on {next}.',
  'repeats.none': 'Nothing repeats. To have an IOU repeat, add "every month" to it.',

  'settle.alreadyEven':
    '{count, plural, =0 {Everyone is} one {{names} {isYou, select, true {are} other {is}}} other {{names} are}} already even.',
  'settle.payment': '{payer} {isYou, select, true {pay} other {pays}} {payee} {sum}.',
  'settle.changed': 'The balances have changed since, so nothing was recorded.',
  'settle.nothingOwed': `{payers} {count, plural, one {owes} other {owe}} {payees, select, false {} other {{payees} }}nothing{opposite, select, false {} other { ({opposite})}}, so nothing was recorded. If money changed hands, tell me who paid whom and how much.`,

  'spending.byPerson': '{name} paid {paid}, against a share of {share}.',
  'spending.none': 'Nothing was spent on {words} {scope}.',
  'spending.share': "{name, select, false {yours} other {{name}''s share}}",
  'spending.total': 'In all, {sums} was spent.',
} as const;
