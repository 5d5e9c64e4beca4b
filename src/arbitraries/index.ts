export { isingModels, type ModelConstraints, quboMatrices } from "./models";
