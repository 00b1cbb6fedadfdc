import {
  PRIVILEGES,
  type Privilege,
  STUDY_STATUSES,
  STUDY_TYPES,
  VISIBILITIES,
} from '../../../store/predict/records.ts';
import { ACTIVITIES, LEVELS, PREDICTOR_TYPES } from '../../block.ts';
import {
  asElement,
  blockType,
  count,
  type DocumentType,
  type Field,
  flag,
  many,
  measurement,
  one,
  series,
  text,
  time,
  word,
} from './shape.ts';

// Every document of the protocol. The names and numbers are the wire's.

const user = { user_identifier: text(1), user_name: text(102) };
const named = { study_identifier: text(1), study_name: text(102) };
const located = { location: text(101) };

export const STUDY = {
  name: 'study',
  shape: {
    ...named,
    type: word(103, STUDY_TYPES),
    status: word(104, STUDY_STATUSES),
    visibility: word(105, VISIBILITIES),
    location: text(106),
    owner: one(107, user),
    table: one(108, located),
    model: one(109, located),
    panel: one(110, located),
    roster: one(111, located),
  },
};

export const CATALOG = { name: 'catalog', shape: { ...user, location: text(103), study: many(4, STUDY.shape) } };

const privileges = Object.fromEntries(PRIVILEGES.map((name, index) => [name, flag(index + 1)])) as Record<
  Privilege,
  ReturnType<typeof flag>
>;

export const ROLE = {
  name: 'role',
  shape: { ...located, roleholder: one(102, user), privileges: one(103, privileges), study: one(104, named) },
};

export const ROSTER = { name: 'roster', shape: { ...named, location: text(103), role: many(4, ROLE.shape) } };

const CONTROL_VALUES = {
  study_name: text(1),
  type: word(1, STUDY_TYPES),
  status: word(1, STUDY_STATUSES),
  visibility: word(1, VISIBILITIES),
  block_count: count(1),
  cell_count: count(1),
  prospect_count: count(1),
  creation_time: time(1),
  latest_block_time: time(1),
  latest_prospect_time: time(1),
} satisfies Record<string, Field>;

export type ControlName = keyof typeof CONTROL_VALUES;
export const CONTROL_NAMES = Object.keys(CONTROL_VALUES) as ControlName[];

export const controlType = (name: ControlName): DocumentType => ({
  name: 'control',
  shape: { [name]: asElement(CONTROL_VALUES[name]), study_identifier: text(102), location: text(103) },
});

export const PANEL = {
  name: 'panel',
  shape: {
    study_identifier: text(1),
    location: text(102),
    control: series(
      103,
      CONTROL_NAMES.map((name) => controlType(name).shape),
    ),
  },
};

const PREDICTAND_TYPES = ['empty', 'natural', 'integer', 'real'] as const;

export const CELL = { name: count(1), key: count(2), ...measurement(3, [...PREDICTAND_TYPES, 'special'] as const) };

export const SPECIMEN = {
  name: 'specimen',
  shape: {
    key: count(1),
    status: word(2, ACTIVITIES),
    weight: count(3),
    ...measurement(4, PREDICTAND_TYPES),
    cell: many(8, CELL),
  },
};

export const PREDICTOR = {
  name: count(1),
  status: word(2, ACTIVITIES),
  type: word(3, PREDICTOR_TYPES),
  level: word(4, LEVELS),
  cell: many(5, CELL),
};

export const BLOCK = {
  name: 'block',
  shape: {
    study_identifier: text(1),
    type: blockType(2),
    predictor: many(3, PREDICTOR),
    specimen: many(4, SPECIMEN.shape),
  },
};

export const MESSAGE = {
  name: 'message',
  shape: { type: word(101, ['information', 'error'] as const), text: asElement(text(102)) },
};
