// Small exports of each tool, as it writes them.

export const SPLITWISE = `Date,Description,Category,Cost,Currency,Ann Lee,Zoë,Cy (removed)

2024-03-05,Café,Dining out,60.00,EUR,40.00,-20.00,-20.00
2024-03-06,Ferry,General,3000.00,EUR,-1250.50,1750.50,-500.00
2024-03-25,Cy paid Ann,Payment,20.00,EUR,-20.00,0.00,20.00

2024-04-01,Total balance, , ,EUR,-1230.50,1730.50,-500.00
`;

export const IHATEMONEY = `what,bill_type,amount,currency,date,payer_name,payer_weight,owers
Settling,Reimbursement,4.0,XXX,2024-05-03,Ben,1.0,Amy
Wood,Expense,40.0,XXX,2024-05-01,Amy,2.0,"Amy, Ben, Di"
`;

export const spliitExpense = (fields) => ({
  expenseDate: '2024-07-01T00:00:00.000Z',
  title: 'Tent',
  amount: 9000,
  paidById: 'a',
  paidFor: [
    { participantId: 'a', shares: 100 },
    { participantId: 'b', shares: 200 },
  ],
  isReimbursement: false,
  splitMode: 'EVENLY',
  ...fields,
});

export const spliit = (expense, group) =>
  JSON.stringify({
    name: 'Camp',
    currency: '$',
    currencyCode: 'USD',
    participants: [
      { id: 'a', name: 'Amy' },
      { id: 'b', name: 'Ben' },
    ],
    expenses: [spliitExpense(expense)],
    ...group,
  });
