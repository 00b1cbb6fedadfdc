import type { JSX } from 'preact';
import { render } from 'preact-render-to-string';
import type { Report, ReportRow } from '../../src/gateway/channel.ts';

// Mail programs drop style sheets and know little of layout, so this is tables with their styles inline.

const [INK, MUTED, RULE, BRAND] = ['#1c2024', '#5f6670', '#e6e8eb', '#0f5c4d'];
const TONES = { owed: '#0b7247', owing: '#b23a22' };
const FONT = "15px/1.45 -apple-system,'Segoe UI',Roboto,Helvetica,Arial,sans-serif";
const CELL = `padding:9px 0;border-top:1px solid ${RULE};vertical-align:top;`;
const SMALL = `font-size:13px;color:${MUTED};`;

function Row({ date, text, figure, tone, aside }: ReportRow): JSX.Element {
  const remark = [date, aside].filter(Boolean).join(' · ');
  return (
    <tr>
      <td colSpan={figure ? 1 : 2} style={`${CELL}word-break:break-word`}>
        {text}
        {remark && <div style={SMALL}>{remark}</div>}
      </td>
      {figure && (
        <td
          style={`${CELL}padding-left:16px;text-align:right;white-space:nowrap;font-weight:600;color:${tone ? TONES[tone] : INK}`}
        >
          {figure}
        </td>
      )}
    </tr>
  );
}

function Section({ heading, rows, note }: Report['sections'][number]): JSX.Element {
  return (
    <>
      <h2 style={`margin:26px 0 6px;font-size:12px;letter-spacing:.07em;text-transform:uppercase;color:${MUTED}`}>
        {heading}
      </h2>
      <table style={`width:100%;border-collapse:collapse;font:${FONT};color:${INK}`}>{rows.map(Row)}</table>
      {note && <p style={`margin:4px 0 0;${SMALL}`}>{note}</p>}
    </>
  );
}

export function reportAsHtml({ title, period, sections }: Report, stopLink: string | undefined): string {
  const preview = sections[0]?.rows.map(({ text, figure = '' }) => `${text} ${figure}`).join(' · ');
  return `<!doctype html>${render(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width,initial-scale=1" />
        <title>{title}</title>
      </head>
      <body style={`margin:0;padding:16px 10px;background:#f2f4f3;font:${FONT};color:${INK}`}>
        <div style="display:none">{preview}</div>
        <table role="presentation" style="margin:0 auto;width:100%;max-width:560px;border-spacing:0">
          <tr>
            <td style={`padding:22px 24px;background:${BRAND};border-radius:12px 12px 0 0;font:${FONT};color:#ffffff`}>
              <h1 style="margin:0;font-size:22px">{title}</h1>
              <div style="color:#cfe8e1">Yootles · {period}</div>
            </td>
          </tr>
          <tr>
            <td style="padding:0 24px 24px;background:#ffffff;border-radius:0 0 12px 12px">{sections.map(Section)}</td>
          </tr>
          <tr>
            <td style={`padding:14px 24px;text-align:center;font:${FONT};${SMALL}`}>
              Say "digest off" to end these.{' '}
              {stopLink && (
                <a href={stopLink} style={`color:${MUTED}`}>
                  Get no more mail from Yootles
                </a>
              )}
            </td>
          </tr>
        </table>
      </body>
    </html>,
  )}`;
}
