import type { MatrixProblem, ModelAndMatrixProblem, Problem } from "../formats/problem";
import type { Evaluation } from "../modeling/evaluation";
import type { Model } from "../modeling/model";
import { type Graph, graphDrawer } from "./coloured-graph";
import type { Edge } from "./graph-layout";
import { choiceTableOf, type ModelDrawer, scheduleDrawer, tableDrawer } from "./model-pictures";
import { routeMapSvg } from "./route-map";
import type { Point } from "./svg";

/** A solution of a model or of a matrix. */
export type Found = Evaluation | { readonly solution: Uint8Array };

/** Draws a solution as an SVG document, or the bare problem if there is none yet. */
export type Picture = (found: Found | undefined, width: number) => string;

/** Beyond these, the shapes are too small to see and too many for a viewer. */
const [MOST_SHAPES, MOST_CUT_NODES, MOST_CUT_EDGES] = [10_000, 1000, 50_000];

/** The picture that suits what a file holds, if any does. */
export function pictureOf(problem: Problem): Picture | undefined {
  if (!("model" in problem)) return problem.format === "maxcut" ? cutOfFile(problem) : undefined;
  const { model } = problem;
  if ("coordinates" in problem && problem.coordinates)
    return routesPicture(model, placesOf(problem), problem.depot);
  if ("edges" in problem && problem.edges) {
    const edges = problem.edges.map(([a, b]): Edge => [a - 1, b - 1]);
    const size = model.variables.size;
    return size <= MOST_SHAPES
      ? colouringPicture(model, { size, edges, firstNumber: 1 })
      : undefined;
  }
  if (model.intervals.size > 0)
    return model.intervals.size <= MOST_SHAPES ? modelPicture(scheduleDrawer(model)) : undefined;
  const table = choiceTableOf(model);
  return table && table.flat().length <= MOST_SHAPES ? modelPicture(tableDrawer(table)) : undefined;
}

export function modelPicture(draw: ModelDrawer): Picture {
  return (found, width) => draw(found as Evaluation | undefined, width);
}

/** Each of the model's lists is a route. */
export function routesPicture(
  { listVariables }: Model,
  places: ReadonlyMap<number, Point>,
  depot?: number,
): Picture {
  return modelPicture((found, width) => {
    const routes = new Map(
      Array.from(listVariables, ([name, list]) => [name, found?.get(list) ?? []]),
    );
    return routeMapSvg({ places, depot, routes }, width);
  });
}

/** The model's variables are the nodes' colours, from 1. */
export function colouringPicture({ variables }: Model, graph: Graph): Picture {
  const draw = graphDrawer(graph, true);
  return modelPicture((found, width) =>
    draw(found && Array.from(variables.keys(), (name) => Number(found.values[name]) - 1), width),
  );
}

/** The two sides of a cut have two colours. */
export function cutPicture(graph: Graph, marksUncut: boolean): Picture {
  const draw = graphDrawer(graph, marksUncut);
  return (found, width) =>
    draw(found && "solution" in found ? Array.from(found.solution) : undefined, width);
}

function cutOfFile({ matrix }: MatrixProblem): Picture | undefined {
  if (matrix.size > MOST_CUT_NODES || !("entries" in matrix)) return undefined;
  const edges: Edge[] = [];
  for (const [i, j] of matrix.entries())
    if (i !== j && edges.push([i, j]) > MOST_CUT_EDGES) return undefined;
  return cutPicture({ size: matrix.size, edges, firstNumber: 1 }, false);
}

function placesOf({
  coordinates = new Map(),
  isGeographical,
}: ModelAndMatrixProblem): Map<number, Point> {
  return new Map(
    Array.from(coordinates, ([node, [first, second]]) => [
      node,
      isGeographical ? [second, first] : [first, second],
    ]),
  );
}
