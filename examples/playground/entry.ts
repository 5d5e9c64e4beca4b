import type { ReadOptions } from "icd2s/formats";
import { type Reading, readFile } from "./file-reading";
import type { Search } from "./search";

/** A problem in the page's list, with its latest search. */
export interface Entry {
  readonly name: string;
  /** Absent while a file is being read. */
  reading?: Reading;
  search?: Search;
}

/** A user's file. Its options are its own, so none carries over to the next file. */
export class FileEntry implements Entry {
  readonly name: string;
  reading?: Reading;
  search?: Search;
  options: ReadOptions = {};
  /** How many instances it holds, once that is known. */
  instances?: number;
  /** Settles when the latest `read` is done. */
  ready: Promise<void> = Promise.resolve();
  readonly #file: Promise<File>;

  constructor(file: File) {
    this.name = file.name;
    // A browser refuses to read a File again once it has changed on disk, so this keeps a copy.
    this.#file = file.arrayBuffer().then((bytes) => new File([bytes], file.name));
  }

  /** Reads it anew. A result of the last reading would be of another problem, so it is dropped. */
  read(options: ReadOptions): Promise<void> {
    this.search?.stop();
    this.search = this.reading = undefined;
    this.options = options;
    // Typing in a list makes several changes at once, of which only the last counts.
    this.ready = this.ready.then(async () => {
      const reading = this.options === options ? await readFile(this.#file, options) : undefined;
      if (this.options !== options) return;
      this.reading = reading;
      this.instances = reading?.instances ?? this.instances;
    });
    return this.ready;
  }
}
