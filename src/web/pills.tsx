import type { JSX } from 'preact';
import type { Group } from '../store/records.ts';

interface PillsProps {
  readonly label: string;
  readonly of: readonly (readonly [value: string, name: string])[];
  /** Whether the label is shown, for choices that do not explain themselves. */
  readonly isLabelled?: boolean;
  readonly chosen: string;
  readonly hrefFor: (value: string) => string;
}

/** Links to the same page, with one thing chosen otherwise. */
export const Pills = ({ label, isLabelled, of, chosen, hrefFor }: PillsProps): JSX.Element => (
  <nav class="pills" aria-label={label}>
    {isLabelled && <small aria-hidden="true">{label}</small>}
    {of.map(([value, name]) => (
      <a href={hrefFor(value)} aria-current={value === chosen ? 'true' : undefined}>
        {name}
      </a>
    ))}
  </nav>
);

interface GroupPillsProps extends Pick<PillsProps, 'hrefFor'> {
  readonly groups: readonly Group[];
  readonly chosen: Group | undefined;
  readonly reader: number;
}

export function GroupPills({ groups, chosen, reader, hrefFor }: GroupPillsProps): JSX.Element | null {
  if (groups.length < 2) return null;
  const named = groups.map(
    ({ name, access, managers }) =>
      [name, access === 'personal' && managers[0] === reader ? 'Personal' : name] as const,
  );
  return <Pills label="Groups" of={[['', 'All groups'], ...named]} chosen={chosen?.name ?? ''} hrefFor={hrefFor} />;
}
