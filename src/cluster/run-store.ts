import type { Redis } from "ioredis";

/** The set of all runs' names, and the channel on which a change to it is announced. */
export const RUNS: string = "icd2s:runs";
export const QUEUE_NAME: string = "tasks";

/** A run whose coordinator is silent for this long is abandoned, and anyone may erase it. */
const LEASE_MS = 30_000;
const REPLIES_AT_ONCE = 255;
/** A late reply must not bring an erased key back. */
const PUSH_WHILE_LEASED = `if redis.call("exists", KEYS[1]) == 1 then
  redis.call("rpush", KEYS[2], ARGV[1])
end`;

/** One run's keys in Redis. All share a prefix, its queue's too. */
export class RunStore {
  readonly redis: Redis;
  readonly name: string;
  readonly prefix: string;

  constructor(redis: Redis, name: string) {
    this.redis = redis;
    this.name = name;
    this.prefix = `icd2s:${name}`;
  }

  /** The runs that are alive. Abandoned ones are erased on the way. */
  static async living(redis: Redis): Promise<RunStore[]> {
    // Erasing goes by pattern, so a name must hold no wildcard.
    const names = (await redis.smembers(RUNS)).filter((name) => /^[\w-]+$/.test(name));
    const stores = names.map((name) => new RunStore(redis, name));
    const isErased = await Promise.all(stores.map((store) => store.eraseIfOver()));
    return stores.filter((_, k) => !isErased[k]);
  }

  /** Takes out the lease, which holds the coordinator's release. */
  async claim(release: string): Promise<void> {
    await this.redis.set(this.#key("lease"), release, "PX", LEASE_MS);
    await this.redis.sadd(RUNS, this.name);
  }

  /** Says whether the lease was still there. */
  async renew(): Promise<boolean> {
    return (await this.redis.pexpire(this.#key("lease"), LEASE_MS)) === 1;
  }

  release(): Promise<string | null> {
    return this.redis.get(this.#key("lease"));
  }

  /** Lets workers in, once the problem is there. */
  async offer(): Promise<void> {
    await this.redis.set(this.#key("offered"), "");
    await this.announce();
  }

  async isOffered(): Promise<boolean> {
    return (await this.redis.exists(this.#key("offered"))) === 1;
  }

  /** Whether a worker that came now would find the run and its problem. */
  async isWhole(): Promise<boolean> {
    const keys = await this.redis.exists(this.#key("offered"), this.#key("problem"));
    return keys === 2 && (await this.redis.sismember(RUNS, this.name)) === 1;
  }

  async announce(): Promise<void> {
    await this.redis.publish(RUNS, this.name);
  }

  async putPart(part: string, content: Buffer): Promise<void> {
    await this.redis.hset(this.#key("problem"), part, content);
  }

  getPart(part: string): Promise<Buffer | null> {
    return this.redis.hgetBuffer(this.#key("problem"), part);
  }

  async reply(text: string): Promise<void> {
    await this.redis.eval(PUSH_WHILE_LEASED, 2, this.#key("lease"), this.#key("replies"), text);
  }

  /** Blocks the connection until there are replies, or for `seconds`. */
  async takeReplies(seconds: number): Promise<string[]> {
    const key = this.#key("replies");
    const results = await this.redis
      .pipeline()
      .blpop(key, seconds)
      .lpop(key, REPLIES_AT_ONCE)
      .exec();
    const [first, others] = (results ?? []).map(([error, texts]) => {
      if (error) throw error;
      return (texts ?? []) as string[];
    });
    return [...first.slice(1), ...others];
  }

  async eraseIfOver(): Promise<boolean> {
    const isOver = (await this.release()) === null;
    if (isOver) await this.erase();
    return isOver;
  }

  /** The name goes last, so that an erasure that is cut short is taken up by someone else. */
  async erase(): Promise<void> {
    const { redis } = this;
    await redis.del(this.#key("lease"));
    for await (const keys of redis.scanStream({ match: this.#key("*"), count: 1000 })) {
      if (keys.length > 0) await redis.unlink(keys);
    }
    await redis.srem(RUNS, this.name);
  }

  #key(part: string): string {
    return `${this.prefix}:${part}`;
  }
}
