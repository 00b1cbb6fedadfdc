import { randomUUID } from 'node:crypto';
import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { render } from 'preact-render-to-string';
import type { Result } from '../commands/wire.ts';
import type { Answer } from './page-request.ts';

type Page = Extract<Answer, { title: string }>;

interface Frame {
  /** The path under which the site is served. Every link is relative to it. */
  readonly base: string;
  /** Changes when the assets do. */
  readonly edition: string;
  /** For forms. Absent when nobody is signed in. */
  readonly token?: string;
  readonly path: string;
}

const FormToken = createContext<string | undefined>(undefined);
const MENUS = {
  Sections: { '/': 'Balances', '/history': 'History', '/spending': 'Spending', '/proposals': 'Proposals' },
  Account: { '/files': 'Files', '/settings': 'Settings' },
};
/** Pages that belong to another's place in the menus. */
const UNDER: Readonly<Record<string, string>> = { '/search': '/history' };

export function renderPage({ title, body }: Page, { base, edition, token, path }: Frame): string {
  return `<!doctype html>${render(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width,initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <base href={base} />
        <title>{`${title} · Yootles`}</title>
        <link rel="icon" href={`assets/icon.svg?${edition}`} />
        <link rel="stylesheet" href={`assets/page.css?${edition}`} />
        <script defer src={`assets/page.js?${edition}`} />
      </head>
      <body>
        <header>
          <a class="brand" href="./">
            <img src={`assets/icon.svg?${edition}`} alt="" width="26" height="26" />
            Yootles
          </a>
          {token &&
            Object.entries(MENUS).map(([label, links]) => (
              <nav aria-label={label}>
                {Object.entries(links).map(([url, name]) => (
                  <a href={`.${url}`} aria-current={url === (UNDER[path] ?? path) ? 'page' : undefined}>
                    {name}
                  </a>
                ))}
              </nav>
            ))}
        </header>
        <main>
          <FormToken.Provider value={token}>{body}</FormToken.Provider>
        </main>
      </body>
    </html>,
  )}`;
}

interface FormProps extends Pick<JSX.IntrinsicElements['form'], 'class' | 'id' | 'enctype'> {
  readonly action: string;
  /** Hidden fields. */
  readonly values?: Readonly<Record<string, string | number | undefined>>;
  readonly children: ComponentChildren;
}

/** A form that changes something. */
export function Form({ values, children, ...attributes }: FormProps): JSX.Element {
  const hidden = Object.entries({ token: useContext(FormToken), idem: randomUUID(), ...values });
  return (
    <form method="post" {...attributes}>
      {hidden.map(([name, value]) => value !== undefined && <input type="hidden" name={name} value={value} />)}
      {children}
    </form>
  );
}

export const Card = ({ title, children }: { title: string; children: ComponentChildren }): JSX.Element => (
  <section class="card">
    <h2>{title}</h2>
    {children}
  </section>
);

/** What came of a form. */
export function Notice({ result }: { result: Result | undefined }): JSX.Element | null {
  if (!result) return null;
  const failed = result.status !== 200;
  return (
    <p class={failed ? 'notice failed' : 'notice'} role={failed ? 'alert' : 'status'}>
      {result.message}
    </p>
  );
}

export const Options = ({
  of,
  chosen,
}: {
  of: readonly (readonly [string, string])[];
  chosen?: string;
}): JSX.Element => (
  <>
    {of.map(([value, label]) => (
      <option value={value} selected={value === chosen}>
        {label}
      </option>
    ))}
  </>
);

/** The API's 402 is "understood, but cannot be done", which a browser knows as 409. */
export const statusOf = (result: Result | undefined): number =>
  result?.status === 402 ? 409 : (result?.status ?? 200);

export const problem = (result: Result): Page => ({
  title: 'That did not work',
  status: statusOf(result),
  body: (
    <div class="card narrow">
      <h1>That did not work</h1>
      <p role="alert">{result.message}</p>
      <a href="./">Go to the front page</a>
    </div>
  ),
});
