import ts from "typescript";

/** The names that some code declares at its top level, and those that it uses but declares nowhere. */
function namesIn(code) {
  const [exposed, declared, used] = [new Set(), new Set(), new Set()];
  const isScope = (node) =>
    ts.isBlock(node) || ts.isIterationStatement(node) || ts.isParameter(node);
  (function visit(node) {
    const { parent } = node;
    if (!ts.isIdentifier(node)) ts.forEachChild(node, visit);
    else if (parent.name !== node || ts.isShorthandPropertyAssignment(parent)) {
      if (parent.propertyName !== node) used.add(node.text);
    } else if (!ts.isPropertyAccessExpression(parent) && !ts.isObjectLiteralElement(parent)) {
      declared.add(node.text);
      if (!ts.findAncestor(node, isScope)) exposed.add(node.text);
    }
  })(ts.createSourceFile("snippet.ts", code, ts.ScriptTarget.Latest, true));
  return { exposed, needed: [...used].filter((name) => !declared.has(name)) };
}

/** Joins a page's TypeScript into programs. A snippet that uses a name of an earlier one goes on from it. */
export function programsOf(snippets) {
  let programs = [];
  for (const snippet of snippets) {
    const { exposed, needed } = namesIn(snippet.code);
    const sources = needed.map((name) => programs.findLast(({ names }) => names.includes(name)));
    const joined = programs.filter((program) => sources.includes(program));
    const parts = [...joined, { ...snippet, names: [...exposed] }];
    programs = programs.filter((program) => !joined.includes(program));
    programs.push({
      place: parts[0].place,
      code: parts.map(({ code }) => code).join("\n"),
      names: parts.flatMap(({ names }) => names),
    });
  }
  return programs;
}
