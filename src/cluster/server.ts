import type { Redis } from "ioredis";
import { Secrets } from "../machine/secrets";
import { pause, unlessAborted } from "../machine/waiting";
import { isQuboError, messageOf, QuboError } from "../support/errors";
import { loadPeers, type Peers } from "./peers";
import { parseRedisUrl, type RedisUrl } from "./redis-url";

const CONNECT_MS = 3000;
/** A server that is silent for this long counts as lost. */
const COMMAND_MS = 10_000;
const CLEAN_UP_MS = 2000;

/** A Redis server, and the libraries that speak to it. */
export class Server {
  readonly address: string;
  readonly peers: Peers;
  readonly #options: RedisUrl["options"];
  readonly #secrets: Secrets;

  static async at(url: unknown): Promise<Server> {
    return new Server(parseRedisUrl(url), await loadPeers());
  }

  private constructor({ address, options }: RedisUrl, peers: Peers) {
    this.address = address;
    this.peers = peers;
    this.#options = options;
    this.#secrets = new Secrets([options.password ?? ""]);
  }

  /** A connection that fails rather than waits, and that closes when `closed` fires. */
  async connect(closed: AbortSignal): Promise<Redis> {
    closed.throwIfAborted();
    const redis = new this.peers.Redis({
      ...this.#options,
      lazyConnect: true,
      retryStrategy: (): null => null,
      maxRetriesPerRequest: null,
      commandTimeout: COMMAND_MS,
      disconnectTimeout: 0,
    });
    closed.addEventListener("abort", () => redis.disconnect());
    // Only the event has the reason. `connect` itself says no more than that it closed.
    const refused = new Promise((_, reject) => redis.on("error", reject));
    const deadline = AbortSignal.timeout(CONNECT_MS);
    try {
      await unlessAborted(deadline, () => Promise.race([refused, redis.connect()]));
      return redis;
    } catch (error) {
      redis.disconnect();
      const reason = deadline.aborted ? new Error(`no answer in ${CONNECT_MS / 1000} s`) : error;
      throw this.failure(reason, "cannot be reached");
    }
  }

  /** The client's own error is left behind, as it can hold the password. */
  failure(error: unknown, what: string = "was lost or failed"): QuboError {
    if (isQuboError(error)) return error;
    const reason = this.#secrets.hide(messageOf(error) || String(Object(error).code));
    return new QuboError(
      "RUN_FAILED",
      `Redis at ${this.address} ${what} (${reason}); expected a running server that lets us in.`,
    );
  }
}

/** Tidies up as far as a server that may be gone allows. What is left is swept up later. */
export async function tryToTidy(work: () => Promise<unknown>): Promise<void> {
  const done = new AbortController();
  await Promise.race([work(), pause(CLEAN_UP_MS, done.signal)]).catch(() => {});
  done.abort();
}
