export type { KeyChange } from '../model/key-settings';
