import { scenarios } from "./scenarios.js";

const [name, ...args] = JSON.parse(process.argv[2]);
console.log(JSON.stringify(await scenarios[name](...args)));
