import * as v from "valibot";
import { isPassingStatus, machineFault, systemCodeOf } from "../machine/faults";
import { fetchPatiently, readText, waitAskedFor } from "../machine/http";
import { Secrets } from "../machine/secrets";
import { LONGEST_DELAY_MS, pause } from "../machine/waiting";
import { isQuboError, messageOf } from "../support/errors";

const REQUEST_TIMEOUT_MS = 60_000;
const MOST_REPLY_BYTES = 2 ** 27;
const RETRIES = 8;
const [FIRST_WAIT_MS, LONGEST_WAIT_MS] = [100, 60_000];
/** A job's answer is fetched this soon after an outage ends, unless the server asks for more time. */
const LONGEST_WAIT_IN_OUTAGE_MS = 2000;

/** One request to D-Wave's Solver API. */
export interface Request<Reply> {
  readonly method?: "POST" | "DELETE";
  readonly path: string;
  /** The name in the media type of the reply, of which version 3 is asked for. */
  readonly resource?: string;
  readonly body?: unknown;
  readonly reply: v.GenericSchema<unknown, Reply>;
  readonly signal?: AbortSignal;
}

/** What to do between the tries of a request. */
export interface Retrying {
  readonly signal?: AbortSignal;
  readonly mayRetry?: (error: Fault) => boolean | Promise<boolean>;
  readonly onRetry?: (message: string) => void;
}

/** A failed request. `systemCode` says how the connection failed, if there was no reply. */
export type Fault = ReturnType<typeof machineFault> & { systemCode?: string };

/** A connection to the Solver API. Nothing that it throws holds the token. */
export class Sapi {
  readonly secrets: Secrets;
  readonly #base: URL;
  readonly #token: string;

  constructor(endpoint: URL, token: string) {
    this.#base = new URL(endpoint.pathname.replace(/\/?$/, "/"), endpoint);
    this.#token = token;
    this.secrets = new Secrets([token]);
  }

  /** For requests that do no harm if they are made twice. */
  ask<Reply>(request: Request<Reply>): Promise<Reply> {
    return backingOff(() => this.askOnce(request), { signal: request.signal });
  }

  /**
   * For requests about jobs that may be billed. As D-Wave's own client does when it polls, this
   * takes every 5xx reply to be transient, and so goes on until the signal fires.
   */
  askThroughOutage<Reply>(
    request: Request<Reply> & { readonly signal: AbortSignal },
    onRetry?: Retrying["onRetry"],
  ): Promise<Reply> {
    const { signal } = request;
    let waitMs = FIRST_WAIT_MS;
    const attempt = async (): Promise<Reply> => {
      for (;;) {
        try {
          return await this.askOnce(request);
        } catch (error) {
          const { status = 0, retryAfterMs = 0, message } = error as Fault;
          if (status < 500) throw error;
          onRetry?.(message);
          await pause(Math.min(LONGEST_DELAY_MS, Math.max(retryAfterMs, waitMs)), signal);
          waitMs = Math.min(LONGEST_WAIT_IN_OUTAGE_MS, 2 * waitMs);
        }
      }
    };
    return backingOff(attempt, { signal, onRetry });
  }

  async askOnce<Reply>(request: Request<Reply>): Promise<Reply> {
    const { method = "GET", path, reply } = request;
    const where = this.secrets.hide(`${method} ${this.#base.origin}/…/${path.split("?")[0]}`);
    const text = await this.#exchange(request, where);
    let parsed: unknown;
    try {
      parsed = JSON.parse(text);
    } catch {
      throw machineFault(`${where} gave ${this.secrets.quote(text)}; expected JSON.`);
    }
    const { success, output, issues } = v.safeParse(reply, parsed);
    if (success) return output;
    const place = this.secrets.quote(v.getDotPath(issues[0]) ?? "");
    throw machineFault(
      `${where} gave a reply that is wrong at ${place}; expected ${issues[0].expected}.`,
    );
  }

  async #exchange(
    { method, path, resource, body, signal }: Request<unknown>,
    where: string,
  ): Promise<string> {
    const deadline = AbortSignal.timeout(REQUEST_TIMEOUT_MS);
    try {
      const response = await fetchPatiently(new URL(path, this.#base), {
        method,
        headers: {
          ...(this.#token && { "x-auth-token": this.#token }),
          "content-type": "application/json",
          accept: resource ? `application/vnd.dwave.sapi.${resource}+json; version=3.0.0` : "*/*",
        },
        body: JSON.stringify(body),
        signal: signal ? AbortSignal.any([signal, deadline]) : deadline,
      });
      const text = readText(response, MOST_REPLY_BYTES);
      if (response.ok) return await text;
      const { status, headers } = response;
      const quoted = this.secrets.quote(await text.catch(() => ""));
      const advice =
        status === 401 || status === 403 ? "Check the token." : `The body is ${quoted}.`;
      throw machineFault(`${where} gave HTTP ${status}; expected 200. ${advice}`, {
        status,
        retryable: isPassingStatus(status),
        retryAfterMs: waitAskedFor(headers),
      });
    } catch (error) {
      if (isQuboError(error)) throw error;
      if (signal?.aborted) throw signal.reason;
      // The original is not kept as the cause, since it may hold the headers.
      const systemCode = systemCodeOf(error) ?? this.secrets.quote(messageOf(error));
      const fault = machineFault(`${where} failed (${systemCode}); expected a reply.`, {
        retryable: true,
      });
      throw Object.assign(fault, { systemCode });
    }
  }
}

/** Tries again after a passing fault, each time waiting twice as long, or as long as was asked. */
export async function backingOff<Result>(
  attempt: () => Promise<Result>,
  { signal = new AbortController().signal, mayRetry = () => true, onRetry }: Retrying,
): Promise<Result> {
  for (let retries = 0; ; retries++) {
    try {
      return await attempt();
    } catch (error) {
      const { retryable, retryAfterMs = 0, message } = error as Fault;
      if (!retryable || retries === RETRIES || retryAfterMs > LONGEST_WAIT_MS) throw error;
      onRetry?.(message);
      await pause(Math.max(retryAfterMs, FIRST_WAIT_MS * 2 ** retries), signal);
      if (!(await mayRetry(error as Fault))) throw error;
    }
  }
}
