// Every page works without this. It adds the reading of a sentence as it is typed, and the progress of an import.

const TYPING_PAUSE_MS = 200;
const PROGRESS_MS = 700;

function readAsTyped(form: HTMLFormElement): void {
  const output = form.querySelector('output') as HTMLOutputElement;
  let latest = new AbortController();
  form.addEventListener('input', () => {
    latest.abort();
    latest = new AbortController();
    const { signal } = latest;
    setTimeout(async () => {
      const body = new FormData(form);
      if (signal.aborted) return;
      const request = fetch(`reading${new URL(form.action).search}`, { method: 'POST', body, signal });
      const reading = await request.then((response) => (response.ok ? response.text() : '')).catch(() => '');
      if (!signal.aborted) output.value = String(body.get('text')).trim() === '' ? '' : reading;
    }, TYPING_PAUSE_MS);
  });
}

/** The page is not left, so the file that was previewed is still chosen. */
function importInPlace(form: HTMLFormElement): void {
  const outcome = form.querySelector('#outcome') as HTMLElement;
  const buttons = [...form.querySelectorAll('button')];
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    const body = new FormData(form);
    if ((event.submitter as HTMLButtonElement | null)?.name === 'dry') body.set('dry', '1');
    const status = Object.assign(document.createElement('p'), {
      className: 'notice',
      textContent: 'Sending the file…',
    });
    outcome.replaceChildren(status);
    for (const button of buttons) button.disabled = true;
    const timer = setInterval(async () => {
      const response = await fetch('files/progress');
      if (response.ok) status.textContent = (await response.text()) || status.textContent;
    }, PROGRESS_MS);
    try {
      const html = await (await fetch(form.action, { method: 'POST', body })).text();
      const page = new DOMParser().parseFromString(html, 'text/html');
      const told = page.querySelector('#outcome')?.children ?? page.querySelectorAll('main p');
      outcome.replaceChildren(...told);
    } catch {
      status.textContent = 'The server could not be reached. Send the file again: nothing will be doubled.';
    } finally {
      clearInterval(timer);
      for (const button of buttons) button.disabled = false;
    }
  });
}

for (const form of document.querySelectorAll<HTMLFormElement>('#say')) readAsTyped(form);
for (const form of document.querySelectorAll<HTMLFormElement>('#import')) importInPlace(form);
