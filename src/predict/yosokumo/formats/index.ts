import { JSON_FORMAT } from './json.ts';
import { PROTOBUF } from './protobuf.ts';
import { XML } from './xml.ts';

/** The default is first. */
export const FORMATS = [XML, JSON_FORMAT, PROTOBUF] as const;
