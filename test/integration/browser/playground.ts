import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { build } from "vite";
import { afterAll, expect, onTestFinished } from "vitest";
import { temporaryFolder } from "../../support/folder";
import { launchChromium } from "./chromium";

export const PATIENTLY = { timeout: 90_000 };
const FOLDER = "/some/deep%20folder/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Builds the playground, and serves it from a folder of a server that has nothing else. */
export async function servePlayground() {
  const { folder } = temporaryFolder();
  await build({
    root: "examples/playground",
    logLevel: "warn",
    build: { outDir: folder, emptyOutDir: true },
  });
  const server = createServer(({ url }, response) => {
    const file = join(folder, url.slice(FOLDER.length) || "index.html");
    if (!url.startsWith(FOLDER) || !existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[extname(file)] }).end(readFileSync(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const browser = await launchChromium();
  afterAll(async () => {
    await browser.close();
    server.close();
  }, 120_000);
  const built = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  return (settings) => openPlayground(browser, { url: built, ...settings });
}

/** No search ends by the clock, unless a test sets the seconds: it is proven, or stopped. */
async function openPlayground(browser, { url, threads = 1, width = 1280 }) {
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  page.setDefaultTimeout(PATIENTLY.timeout);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("response", (response) => response.status() >= 400 && errors.push(response.url()));
  // The first listener switches the dialog off, which takes effect only after a while.
  page.on("filechooser", () => {});
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(url);
  await page.fill("#seconds", "600");
  await page.fill("#threads", `${threads}`);
  const text = (id) => page.locator(`#${id}`).textContent();
  const eventually = (id) => expect.poll(() => text(id), PATIENTLY);
  // A user can press a button that is marked as unavailable.
  const press = (name) => page.getByRole("button", { name, exact: true }).click({ force: true });
  const read = () => eventually("status").not.toBe("Reading…");
  return {
    page,
    text,
    eventually,
    press,
    texts: (selector) => page.locator(selector).allTextContents(),
    count: (selector) => page.locator(selector).count(),
    pick: (name) => page.getByRole("radio", { name, exact: true }).check(),
    focused: () => page.evaluate(() => document.activeElement.id),
    values: () =>
      page.$$eval("#values div", (rows) =>
        rows.map((row) => Array.from(row.children, (cell) => cell.textContent).join("=")),
      ),
    async drop(name, content) {
      await page.evaluate(
        ([name, content]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([content], name));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        },
        [name, content],
      );
      await read();
    },
    async prove() {
      await press("Solve");
      await eventually("status").toBe("Proven optimal.");
      return text("best");
    },
    /** Stops the search once `selector` matches, and all its workers have started. */
    async solveUntil(selector) {
      await press("Solve");
      await page.waitForSelector(selector, { state: "attached" });
      const isUnderWay = async () =>
        page.workers().length >= threads - 1 || (await text("status")) !== "Solving…";
      await expect.poll(isUnderWay, PATIENTLY).toBe(true);
      await press("Stop");
      await eventually("status").toMatch(/^(Stopped|Proven optimal)\.$/);
    },
    async download() {
      const [file] = await Promise.all([page.waitForEvent("download"), press("Download")]);
      return JSON.parse(readFileSync(await file.path(), "utf8"));
    },
    /** The labels of a picture that reach beyond it. */
    cutLabels: (id) =>
      page.$eval(`#${id} svg`, (svg) => {
        const frame = svg.getBoundingClientRect();
        const isCut = ({ left, right }) => left < frame.left - 0.5 || right > frame.right + 0.5;
        return Array.from(svg.querySelectorAll("text"))
          .filter((label) => isCut(label.getBoundingClientRect()))
          .map((label) => label.textContent);
      }),
  };
}
