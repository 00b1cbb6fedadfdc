// Pieces of the patterns that say who paid or who owes.

export const ADVERBS =
  '((just|also|still|now|already|has|have|had|only|both|all|each|kindly|actually|finally|did|been|is|are|am|do|does) )*';

export const LENT = '(lent|loaned|lended|spotted|fronted|subbed|advanced)';

export const GAVE = `(gave|given|sent|handed|slipped|transferred|wired|repaid|reimbursed|refunded|returned|venmoed|zelled|paypaled|
  cashapped|revoluted|monzoed|etransferred|gpayed|swished|bizumed|tikkied|pinged|bunged|chucked|flicked|shot|paid)`;

/** These say that money was spent, whatever follows. */
export const PAID =
  '(paid|payed|prepaid|bought|buying|spent|covered|covering|booked|purchased|rented|hired|footed|forked|shelled)';

/** These say so only beside a thing or an amount. */
export const GOT = `(got|getting|did|put|took|grabbed|picked|ordered|filled|settled|sorted|topped|renewed|restocked|handled|
  dropped|left|stocked|made|ran|used)`;

export const COST = `(was|were|is|are|it's|that's|came|comes|cost|costs|total|totaled|totalled|charged)`;

export const SPLIT = '(split|splits|splitting|share|shared|sharing|divide|divided|dividing|halves|halfsies|dutch)';

/** What may come before an order. */
export const ASKING = `; ((please|just|actually|no|now|and|never mind|can you|could you|would you|can <>|let's|kindly|you can|need to|<:me> need to) )*`;
