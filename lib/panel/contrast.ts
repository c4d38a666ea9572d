export type { ContrastLevel } from '../model/contrast';
