import { BUILT_IN_CURRENCIES, type Currency } from '../../../ledger/currency.ts';
import { fold, singulars } from './word-set.ts';

/** The currencies that a sign or word may stand for. */
export interface CurrencyName {
  readonly codes: readonly string[];
  /** What it means when the group has none of them. With none, the speaker is asked. */
  readonly usual?: string;
}

const DOLLARS = 'usd cad aud nzd sgd hkd twd bbd bmd bnd bsd bzd fjd gyd jmd kyd lrd nad sbd srd ttd xcd';

/** Each row: names, then the codes. A `?` before the codes says that the first is no safe guess. */
const TABLE = `
  dollar buck bux = ${DOLLARS}
  $ = ${DOLLARS} mxn ars clp cop uyu dop
  € euro 💶 = eur
  £ pound quid sterling 💷 = gbp egp gip fkp
  ¥ = jpy cny
  yen 円 💴 = jpy
  yuan rmb renminbi 元 = cny
  ₹ = inr
  rupee rs = inr lkr npr pkr mur
  ₩ won = krw
  ₽ ruble rouble = rub
  ₺ lira tl = try
  ₪ shekel nis = ils
  ₫ dong = vnd
  ฿ baht = thb
  ₱ = php
  ₴ hryvnia = uah
  ₦ naira = ngn
  zł zl zloty złoty zlotych = pln
  kč koruna korun koruny = czk
  forint ft = huf
  franc = chf xof xaf xpf
  reais = brl
  rand = zar
  ringgit rm = myr
  rupiah rp = idr
  soles = pen
  quetzal quetzale = gtq
  colone = crc
  lei leu = ron
  ₾ lari = gel
  ₸ tenge = kzt
  ֏ dram = amd
  ₼ manat = azn
  ৳ taka = bdt
  ₵ cedi = ghs
  ₲ guarani = pyg
  ₡ colon = crc
  ₭ kip = lak
  ៛ riel = khr
  ₮ tugrik tögrög = mnt
  leva лв = bgn
  lek leke = all
  denar denari = mkd
  kyat = mmk
  birr = etb
  pula = bwp
  kwanza = aoa
  metical meticais = mzn
  ariary = mga
  boliviano = bob
  bolivar bolivare = ves
  lempira = hnl
  cordoba = nio
  balboa = pab
  rufiyaa = mvr
  ngultrum = btn
  pataca = mop
  soum = uzs
  somoni = tjs
  dalasi = gmd
  vatu = vuv
  kina = pgk
  грн = uah
  руб = rub
  riyal rial = ? sar qar omr irr
  kwacha = ? zmw mwk
  dh dhs = ? aed mad
  ksh = kes
  krona kronor = sek isk
  kronur = isk
  peso = ? mxn cop ars php clp uyu dop
  kr krone kroner crown = ? sek nok dkk isk czk
  dirham = ? aed mad
  dinar = ? kwd jod bhd rsd tnd
  shilling = ? kes tzs ugx
  us$ = usd
  c$ ca$ = cad
  a$ au$ = aud
  nz$ = nzd
  hk$ = hkd
  s$ = sgd
  nt$ = twd
  mx$ = mxn
  r$ = brl
  yootle y$ = ytl
`;

const NAMES: ReadonlyMap<string, CurrencyName> = new Map(
  TABLE.trim()
    .split('\n')
    .flatMap((row) => {
      const [names = [], listed = []] = row.split('=').map((side) => side.trim().split(' '));
      const codes = listed.filter((code) => code !== '?');
      return names.map((name) => [fold(name), { codes, usual: listed[0] === '?' ? undefined : codes[0] }] as const);
    }),
);

export const only = (code: string): CurrencyName => ({ codes: [code], usual: code });

/** ISO 4217's own names, such as "canadian dollar" and "mexican peso". */
const FULL_NAMES: ReadonlyMap<string, CurrencyName> = new Map([
  ...[...BUILT_IN_CURRENCIES.values()]
    .filter(({ name }) => name.split(' ').length > 1)
    .map(({ name, code }) => [fold(name), only(code)] as const),
  ...Object.entries({
    'japanese yen': 'jpy',
    'thai baht': 'thb',
    'british pound': 'gbp',
    'korean won': 'krw',
    'aussie dollar': 'aud',
    'chinese yuan': 'cny',
    'vietnamese dong': 'vnd',
    'swedish kronor': 'sek',
    'norwegian kroner': 'nok',
    'danish kroner': 'dkk',
    'czech crown': 'czk',
    'polish zloty': 'pln',
    'hungarian forint': 'huf',
    'brazilian reais': 'brl',
    'indonesian rupiah': 'idr',
    'south african rand': 'zar',
    'icelandic krona': 'isk',
    'american dollar': 'usd',
    'kiwi dollar': 'nzd',
    'nz dollar': 'nzd',
    'sing dollar': 'sgd',
    'hk dollar': 'hkd',
    'pesos colombiano': 'cop',
    'pesos mexicano': 'mxn',
    'pesos argentino': 'ars',
    'pesos chileno': 'clp',
  }).map(([name, code]) => [name, only(code)] as const),
]);

export const CURRENCY_PHRASES: readonly string[] = [...FULL_NAMES.keys()].flatMap((name) => [name, `${name}s`]);

export function currencyNamed(word: string): CurrencyName | undefined {
  for (const singular of singulars(word)) {
    const found = NAMES.get(singular) ?? FULL_NAMES.get(singular);
    if (found) return found;
  }
  return undefined;
}

/** Each way to write a currency that someone made: "beer", "beers", "hour of babysitting". */
export function spellingsOf({ code, name }: Currency): string[] {
  return [code.replaceAll('_', ' '), name].map(fold).flatMap((spelling) => {
    const [, head = '', tail = ''] = /^(.*?)( of .*)?$/.exec(spelling) ?? [];
    return [...singulars(head), `${head}s`, `${head}es`].map((form) => form + tail);
  });
}
