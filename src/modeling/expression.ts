import { addDecimals, exactProduct, isRounded, multiplyDecimals } from "../support/decimal";
import { badValue, QuboError } from "../support/errors";
import {
  type Decimal,
  isMonomial,
  monomial,
  type Node,
  productNode,
  scaledNode,
  sumNode,
} from "./nodes";

const BRAND: unique symbol = Symbol.for("icd2s.Expression");

/** Each factor of a product is a level of recursion. */
export const MOST_DEGREE: number = 1000;
/** A product of two sums with more pairs than these is searched as it stands. */
const MOST_PLAIN_PAIRS = 2 ** 25;

/** What arithmetic takes: an expression, a variable or a finite number. */
export type Operand = Expression | number;

/**
 * An immutable polynomial in a model's variables. Each operation takes constant
 * time, so a sum may be built term by term.
 *
 * @example
 * ```ts
 * x.times(3).plus(x.times(y)).minus(1); // 3x + xy − 1
 * ```
 */
export class Expression {
  /** @internal */
  readonly node: Node;
  /** @internal */
  readonly degree: number;
  /**
   * A term counts as often as it is used, so this may be far more than memory holds.
   * @internal
   */
  readonly termCount: number;
  /**
   * The model whose variables it holds, if it holds any.
   * @internal
   */
  readonly owner: object | undefined;

  /** @internal */
  constructor(node: Node, degree: number, termCount: number, owner?: object) {
    this.node = node;
    this.degree = degree;
    this.termCount = termCount;
    this.owner = owner;
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /** This plus `other`. */
  plus(other: Operand): Expression {
    return sumOf([this, toExpression("The argument of plus", other)]);
  }

  /** This minus `other`. */
  minus(other: Operand): Expression {
    return sumOf([this, toExpression("The argument of minus", other).times(-1)]);
  }

  /** This times `other`. */
  times(other: Operand): Expression {
    if (Number.isFinite(other)) return scaled(this, other as number);
    const factor = toExpression("The argument of times", other);
    if (factor.degree === 0) return scaled(this, inDoublesOf(factor.node));
    if (this.degree === 0) return scaled(factor, inDoublesOf(this.node));
    const degree = this.degree + factor.degree;
    if (degree > MOST_DEGREE)
      throw badValue("LIMIT_EXCEEDED", "The product's degree", degree, `at most ${MOST_DEGREE}`);
    return new Expression(
      productOf(this, factor),
      degree,
      this.termCount + factor.termCount,
      commonOwner(this.owner, factor.owner),
    );
  }

  /** This times itself. */
  squared(): Expression {
    return this.times(this);
  }

  /** Stops `x + y` and `2 * x`, which JavaScript would turn into text or NaN. */
  valueOf(): never {
    throw new QuboError(
      "INVALID_INPUT",
      "An expression was used with an operator such as + or *; expected plus, minus or times.",
    );
  }
}

/**
 * The sum of any number of expressions and numbers.
 *
 * @example
 * ```ts
 * sum(items.map(({ taken, weight }) => taken.times(weight)));
 * ```
 */
export function sum(operands: Iterable<Operand>): Expression {
  if (typeof operands !== "object" || typeof operands?.[Symbol.iterator] !== "function") {
    throw badValue("INVALID_INPUT", "The argument of sum", operands, "an array or an iterable");
  }
  return sumOf(operands);
}

/**
 * 1 minus a binary variable or a `choice.is(option)`: for a constraint's `when`, or as a term.
 *
 * @example
 * ```ts
 * model.constrain("closed", amount, { equals: 0, when: not(open) });
 * ```
 */
export function not(condition: Expression): Expression {
  return toExpression("The argument of not", condition).times(-1).plus(1);
}

function sumOf(operands: Iterable<Operand>): Expression {
  const parts: Node[] = [];
  let degree = 0;
  let termCount = 0;
  let owner: object | undefined;
  for (const operand of operands) {
    const part = isExpression(operand)
      ? operand
      : toExpression(`Item ${parts.length} of the sum`, operand);
    parts.push(part.node);
    degree = Math.max(degree, part.degree);
    termCount += part.termCount;
    owner = commonOwner(owner, part.owner);
  }
  // A grown array keeps spare room, which a million short sums would feel.
  if (degree > 0) return new Expression(sumNode(parts.slice()), degree, termCount, owner);
  return constant(
    "The sum",
    parts.map(decimalOf).reduce(addDecimals, 0),
    parts.map(inDoublesOf).reduce((total, part) => total + part, 0),
  );
}

function scaled({ node, degree, termCount, owner }: Expression, factor: number): Expression {
  if (degree === 0) {
    const product = multiplyDecimals(decimalOf(node), factor);
    return constant("The product", product, inDoublesOf(node) * factor);
  }
  const isPlain = isMonomial(node) && node.factor === 1;
  const product = isPlain ? monomial(factor, node.first, node.second) : scaledNode(factor, node);
  return new Expression(product, degree, termCount, owner);
}

function constant(where: string, value: number, inDoubles: number): Expression {
  const plain = toExpression(where, value);
  return value === inDoubles ? plain : new Expression({ kind: "decimal", value, inDoubles }, 0, 1);
}

function decimalOf(constant: Node): number {
  return typeof constant === "number" ? constant : (constant as Decimal).value;
}

function inDoublesOf(constant: Node): number {
  return typeof constant === "number" ? constant : (constant as Decimal).inDoubles;
}

function productOf(a: Expression, b: Expression): Node {
  const [left, right] = [a.node, b.node];
  if (a.degree + b.degree !== 2) return productNode(left, right, false);
  if (isMonomial(left) && isMonomial(right) && losesNothing(left.factor, right.factor))
    return monomial(left.factor * right.factor, left.first, right.first);
  return productNode(left, right, a.termCount * b.termCount <= MOST_PLAIN_PAIRS);
}

/** Whether the product of two doubles says as much as they do. */
function losesNothing(a: number, b: number): boolean {
  return exactProduct(a, b) === a * b || isRounded(a) || isRounded(b);
}

/** Unlike `instanceof`, also knows the other build's expressions. */
function isExpression(value: unknown): value is Expression {
  return (
    value instanceof Expression || (typeof value === "object" && value !== null && BRAND in value)
  );
}

export function toExpression(where: string, operand: Operand): Expression {
  if (isExpression(operand)) return operand;
  if (Number.isFinite(operand)) return new Expression(operand, 0, 1);
  const hint = typeof operand === "object" ? " (for a choice, use its method `is`)" : "";
  throw badValue("INVALID_INPUT", where, operand, `an expression or a finite number${hint}`);
}

export function commonOwner(a: object | undefined, b: object | undefined): object | undefined {
  if (a === undefined || b === undefined || a === b) return a ?? b;
  throw new QuboError(
    "INVALID_INPUT",
    "Variables of two different models were mixed; expected those of one model.",
  );
}
