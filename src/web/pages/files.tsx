import type { JSX } from 'preact';
import { describeHeadway } from '../../commands/progress.ts';
import type { Result } from '../../commands/wire.ts';
import { importInWords } from '../../gateway/actions/files.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { Card, Form, Notice, Options, problem, statusOf } from '../layout.tsx';
import { groupsInView } from '../overview.ts';
import type { Answer, PageRequest, Route } from '../page-request.ts';

const EXPORTS = {
  json: { label: 'JSON, with everything', type: 'application/json' },
  csv: { label: 'CSV, for a spreadsheet', type: 'text/csv' },
  journal: { label: 'Journal, for hledger', type: 'text/plain' },
};

function ImportForm({
  fields,
  groups,
  result,
}: {
  fields: PageRequest['fields'];
  groups: readonly string[];
  result?: Result;
}): JSX.Element {
  const { grp, people = [], recorded } = (result ?? {}) as { grp?: string; people?: string[]; recorded?: boolean };
  // The same file twice adds nothing, so the form needs no key, and can be sent again after an undo.
  return (
    <Form id="import" action="files" values={{ idem: undefined }} enctype="multipart/form-data">
      <p class="muted">
        From Splitwise (CSV), Spliit (JSON), IHateMoney or Yootles. All of it is recorded or none, and rows that are
        here already are left out.
      </p>
      <label>
        File <input type="file" name="file" required accept=".csv,.tsv,.txt,.json" />
      </label>
      <div class="fields">
        <label>
          Into the group{' '}
          <input
            name="grp"
            list="groups"
            maxLength={40}
            value={fields.grp}
            placeholder="named after the file"
            autocomplete="off"
          />
        </label>
        <label>
          Your name in the file <input name="me" list="people" maxLength={100} value={fields.me} autocomplete="off" />
        </label>
      </div>
      <datalist id="groups">
        {groups.map((name) => (
          <option value={name} />
        ))}
      </datalist>
      <details>
        <summary>If it is misread</summary>
        <div class="fields">
          <label>
            Dates{' '}
            <select name="dates">
              <Options
                of={[
                  ['', 'Work it out'],
                  ['dmy', 'Day first'],
                  ['mdy', 'Month first'],
                ]}
                chosen={fields.dates}
              />
            </select>
          </label>
          <label>
            Currency, if it names none <input name="cur" maxLength={40} value={fields.cur} />
          </label>
          <label>
            Code page <input name="encoding" maxLength={40} value={fields.encoding} placeholder="windows-1251" />
          </label>
        </div>
      </details>
      <div class="inline">
        <button type="submit" class="quiet" name="dry" value="1">
          Preview
        </button>
        <button type="submit">Import</button>
      </div>
      <div id="outcome" aria-live="polite">
        <Notice result={result} />
        <datalist id="people">
          {people.map((name) => (
            <option value={name} />
          ))}
        </datalist>
        {recorded && <a href={`./?${new URLSearchParams({ group: grp ?? '' })}`}>Go to {grp}</a>}
      </div>
    </Form>
  );
}

function show(visit: PageRequest, result?: Result): Promise<Answer> {
  return visit.read(async (context) => {
    const groups = (await groupsInView(context, undefined)).all.map(({ name }) => name);
    const body = (
      <div class="narrow">
        <h1>Files</h1>
        <Card title="Import">
          <ImportForm fields={visit.fields} groups={groups} result={result} />
        </Card>
        <Card title="Export">
          <form action="export">
            <div class="fields">
              <label>
                Group{' '}
                <select name="grp">
                  <Options of={[['', 'All groups'], ...groups.map((name) => [name, name] as const)]} />
                </select>
              </label>
              <label>
                Format{' '}
                <select name="format">
                  <Options of={Object.entries(EXPORTS).map(([format, { label }]) => [format, label])} />
                </select>
              </label>
            </div>
            <button type="submit">Download</button>
          </form>
        </Card>
      </div>
    );
    return { title: 'Files', body, status: statusOf(result) };
  });
}

async function upload(visit: PageRequest): Promise<Answer> {
  const { upload: file, fields } = visit;
  if (!file?.size) throw new Refusal('malformed', 'Choose a file that has something in it.');
  const options = Object.fromEntries(
    ['grp', 'me', 'dates', 'cur', 'encoding', 'dry'].map((name) => [name, fields[name]?.trim() || undefined]),
  );
  const data = Buffer.from(await file.arrayBuffer()).toString('base64');
  return show(visit, await visit.call(importInWords, { ...options, file: file.name.slice(-200) || 'imported', data }));
}

async function download(visit: PageRequest): Promise<Answer> {
  const { grp, format = 'json' } = visit.fields;
  const result = await visit.call('export', { grp: grp || undefined, format });
  if (result.status !== 200) return problem(result);
  const { type } = EXPORTS[format.toLowerCase() as keyof typeof EXPORTS];
  return { text: result.data as string, type, filename: `${grp || 'yootles'}.${format}` };
}

export const fileRoutes: Route[] = [
  { method: 'GET', url: '/files', handle: show },
  { method: 'POST', url: '/files', handle: upload },
  { method: 'GET', url: '/export', handle: download },
  {
    method: 'GET',
    url: '/files/progress',
    handle: (visit) =>
      visit.read(async ({ transaction, invoker }) => ({
        text: describeHeadway(await transaction.progress.of(invoker)),
      })),
  },
];
