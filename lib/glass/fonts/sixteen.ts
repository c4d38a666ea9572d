import { FOURTEEN } from './fourteen';

/*
 *    a1   a2
 *   f h j k b     The split top and bottom allow half-width letters and brackets.
 *    g1   g2      Every other character is as on fourteen segments.
 *   e l m n c
 *    d1   d2
 */
export const SIXTEEN: Readonly<Record<string, string>> = {
  ...FOURTEEN,
  J: 'a d1 ejm',

  a: 'de g1 m',
  b: 'd1 ef g1 m',
  c: 'd1 e g1',
  d: 'bc d2 g2 m',
  e: 'de g1 l',
  f: 'a2 gjm',
  g: 'a1 d1 f g1 jm',
  h: 'ef g1 m',
  j: 'd1 jm',
  l: 'd2 jm',
  n: 'e g1 m',
  o: 'd1 e g1 m',
  p: 'a1 ef g1 j',
  q: 'a1 f g1 jm',
  r: 'e g1',
  s: 'a1 d1 f g1 m',
  t: 'd2 gjm',
  u: 'd1 em',
  y: 'bc d2 g2 j',
  z: 'd1 g1 l',

  '%': 'a1 c d2 fgjklm',
  '[': 'a2 d2 jm',
  ']': 'a1 d1 jm',
  '{': 'a2 d2 g1 jm',
  '}': 'a1 d1 g2 jm',
  '°': 'a2 b g2 j',
};
