import { has, type Token } from './syntax/tokens.ts';
import { wordSet } from './words/word-set.ts';

/** Verbs of owing and paying, and greetings, in the languages likeliest to be tried. They are folded. */
const TELLTALES = wordSet(`
  debe debo debes debemos deben pague pagado pago pagamos pagaste preste presto gaste gastamos cuanto costo cuesta compre
  schulde schuldet schuldest schulden schuldig bezahlt gezahlt zahlt kostet gekostet geliehen ausgegeben gekauft wieviel
  dois doit devons doivent paye payé prete depense combien coute achete rembourse
  deve devo devi dobbiamo pagato prestato speso quanto costato paguei pagou emprestei gastei custou comprei
  betaald kost geleend hoeveel verschuldigd betalade skyldig betalte skylder zapłaciłem zapłaciłam winien odedim borclu
`);
/** Small words, which English borrows one at a time: "pain au chocolat". */
const FUNCTION_WORDS = wordSet(`
  el la los las un una por para con que yo mi le del al y es hola gracias todos entre cena ayer
  ich du er wir ihr mir mich dir habe hat haben fur und mit der das ein eine ist nicht wie viel danke hallo bitte gestern
  je j'ai tu il nous vous pour avec et les une des est pas merci bonjour moi
  io ho ha per gli di sono grazie eu pelo pela com o os nao obrigado ola ik heb voor het een jag har och
`);
const ENGLISH_VERBS = wordSet(
  'owe owes owed paid pay lent borrowed bought spent split gave sent covered add got was is propose search comment tag repudiate dispute rename group delete use',
);

/** Whether a line is in a language that is not read. Foreign names and reasons in an English sentence do not make it so. */
export function isForeign(tokens: readonly Token[]): boolean {
  const words = tokens
    .flatMap((token) => token.prose ?? token)
    .filter((token) => token.shape === 'word' && !has(token, 'member'));
  if (words.some(({ text }) => ENGLISH_VERBS.has(text))) return false;
  const score = words.reduce((sum, { text }) => sum + (TELLTALES.has(text) ? 3 : FUNCTION_WORDS.has(text) ? 1 : 0), 0);
  const unread = words.filter(({ text, currency }) => !currency && !/^[\p{Script=Latin}#\d]/u.test(text));
  return score >= Math.min(3, Math.max(2, words.length / 2)) || (unread.length > 0 && 2 * unread.length > words.length);
}
