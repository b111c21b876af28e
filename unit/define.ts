// Declaring a unit. With `defineContract`, its ports' names type its model, its circuit, and whoever places it.

import type * as z from "zod";
import type { Balance, Signal } from "../netlist/graph.js";
import type { OptionValues } from "./options.js";
import type {
  AnyUnit,
  ChainDesign,
  Contract,
  CustomDesign,
  Design,
  FeedForwardDesign,
  InputOf,
  IterativeDesign,
  OperationModel,
  OptionsOf,
  Port,
  SequenceModel,
  SerialDesign,
  StreamDesign,
  Unit,
} from "./unit.js";

/** Carries the ports' names for the compiler alone. */
export interface PortNames<In extends string, Out extends string> {
  readonly portNames?: { inputs: In; outputs: Out };
}

export type NamedContract<In extends string, Out extends string> = Contract & PortNames<In, Out>;

/**
 * A value for every port, or a record whose keys are known only at run time. The second type has only an optional
 * key, which TypeScript refuses to match with an object that has keys but not that one.
 */
type ForAll<Name extends string, Value> = string extends Name
  ? Record<string, Value>
  : Record<Name, Value> | { readonly portsKnownAtRunTime?: never };

export type NamedPort<Name extends string> = Port & { name: Name };

interface TypedModel<In extends string, Out extends string>
  extends Omit<OperationModel, "expect" | "refuse" | "specification"> {
  /** An output that these inputs leave open is `undefined`. */
  expect?(inputs: Record<In, bigint>): ForAll<Out, bigint | undefined>;
  refuse?(inputs: Record<In, bigint>): string | undefined;
  specification?: {
    assume?(inputs: Record<In, Signal>): Signal;
    holds?(inputs: Record<In, Signal>, outputs: Record<Out, Signal>): Signal;
    balances?(inputs: Record<In, Signal>, outputs: Record<Out, Signal>): Balance[];
  };
}

interface ContractDeclaration<In extends string, Out extends string>
  extends Omit<Contract, "inputs" | "outputs" | "model"> {
  inputs: readonly NamedPort<In>[];
  outputs: readonly NamedPort<Out>[];
  model: NoInfer<TypedModel<In, Out> | SequenceModel>;
}

/** A contract whose ports' names the compiler knows, so that a misspelt one does not compile. */
export function defineContract<const In extends string, const Out extends string>(
  contract: ContractDeclaration<In, Out>,
): NamedContract<In, Out> {
  return contract as Contract;
}

type WithPorts<Kind extends Design, In extends string, Out extends string> = Omit<Kind, "circuit"> & {
  circuit(inputs: Record<In, Signal>): ForAll<Out, Signal>;
};

type TypedDesign<In extends string, Out extends string> =
  | WithPorts<FeedForwardDesign, In, Out>
  | WithPorts<IterativeDesign, In | "start", Out | "busy" | "done">
  | WithPorts<SerialDesign, In | "in_first", Out | "out_first">
  | WithPorts<StreamDesign, In | "in_valid" | "out_ready", Out | "in_ready" | "out_valid">
  | ChainDesign
  | CustomDesign;

interface UnitDeclaration<Name extends string, Shape extends z.ZodRawShape, In extends string, Out extends string>
  extends Omit<Unit<Name, Shape>, "contract" | "design"> {
  contract(options: OptionsOf<Shape>): NamedContract<In, Out>;
  /** Must be quick: the building is left to the design's `circuit`. */
  design(options: OptionsOf<Shape>): TypedDesign<NoInfer<In>, NoInfer<Out>>;
}

export type NamedUnit<Name extends string, Shape extends z.ZodRawShape, In extends string, Out extends string> = Unit<
  Name,
  Shape
> &
  PortNames<In, Out>;

export function defineUnit<
  const Name extends string,
  Shape extends z.ZodRawShape,
  In extends string = string,
  Out extends string = string,
>(unit: UnitDeclaration<Name, Shape, In, Out>): NamedUnit<Name, Shape, In, Out> {
  return unit as Unit<Name, Shape>;
}

/** Declares a unit. Its arithmetic may be rearranged, unless it says `simplify: false`; the catalogue's is built as written. */
export const defineOwnUnit: typeof defineUnit = (unit) => defineUnit({ simplify: true, ...unit });

/** The options that a unit takes, and its ports' names; anything, for a unit that is known only at run time. */
export type OptionsFor<Known extends AnyUnit> = string extends keyof Known["options"]
  ? OptionValues
  : InputOf<Known["options"]>;
type NamesOf<Known> = "portNames" extends keyof Known ? NonNullable<Known["portNames"]> : unknown;
export type InputsOf<Known> = NamesOf<Known> extends { inputs: infer In extends string } ? In : string;
export type OutputsOf<Known> = NamesOf<Known> extends { outputs: infer Out extends string } ? Out : string;
