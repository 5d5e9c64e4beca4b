"use client";
import * as icd2s from "icd2s";
import { useEffect } from "react";
import { report } from "../scenario.js";

export default function Page() {
  useEffect(() => {
    const to = new URLSearchParams(location.search).get("to");
    report(icd2s).then((text) => fetch(to, { method: "POST", mode: "no-cors", body: text }));
  }, []);
  return <p>Solving</p>;
}
