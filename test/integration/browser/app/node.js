import { scenarios } from "./scenarios.js";

const [name, ...args] = JSON.parse(process.argv[2]);
const before = process.cpuUsage();
const value = await scenarios[name](...args);
const { user, system } = process.cpuUsage(before);
console.log(JSON.stringify({ value, cpuSeconds: (user + system) / 1e6 }));
