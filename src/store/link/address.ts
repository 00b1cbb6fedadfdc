export interface OperatorsRedis {
  /** With sentinels, its host is the master's name. */
  readonly url: string;
  /** The URL of each. */
  readonly sentinels?: readonly string[];
  /** More nodes of a cluster, as `host:port`, in case the one in `url` is down. */
  readonly nodes?: readonly string[];
  /** How many replicas must have a write before it is acknowledged. */
  readonly replicas?: number;
}

export type RedisAddress = OperatorsRedis | { readonly socket: string };
