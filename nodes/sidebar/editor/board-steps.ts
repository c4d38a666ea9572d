import { setBitIndexes } from '../../../lib/base/bits';
import { range } from '../../../lib/values/basic';
import { BOARDS } from '../../../lib/boards/boards';
import { drawGlass } from '../../../lib/glass/drawing/drawing';
import { readFormatSettings } from '../../../lib/glass/options';
import { render } from '../../../lib/glass/render';
import { Stencil } from '../../../lib/glass/stencil';
import type { Board, HeaderSignal } from '../../../lib/model/board';
import { type PanelPlan, planPanel } from '../../../lib/assembly/plan';
import { t } from '../../editor/red';
import type { ChipView } from '../../shared/admin-api';
import type { CheckStep } from './check-step';
import { allSegmentsQuestion, brightnessStep, signalAdvice, wireAdvice } from './check-steps';

// A board's maker has wired its glass and keys. What is left to check is the header, and that it is the board chosen.

const DIGITS_FIELD = 'main';

function labelOf({ header }: Board, signal: HeaderSignal): string | undefined {
  return header.find((pin) => pin.signal === signal)?.label;
}

function allSegmentsStep(board: Board, { settings, glass }: PanelPlan): CheckStep {
  const { model, vdd: volts, space } = settings;
  const [supply = '', ground = ''] = [labelOf(board, 'supply'), labelOf(board, 'ground')];
  const parts = drawGlass(glass.layout).fields.flatMap((field) => field.parts);
  return {
    id: 'all segments',
    name: t('checkAllName'),
    question: allSegmentsQuestion(model),
    advice: [
      t('adviceBoardSupply', { volts, supply, ground }),
      ...wireAdvice(model, (signal) => labelOf(board, signal)),
      signalAdvice(model),
      board.leds ? t('adviceDimLeds') : t('adviceBoardFaint', { volts }),
      t('adviceBoardJoints'),
    ],
    lit: parts
      .flatMap(({ addresses }) => addresses)
      .map((address) => space.addresses.parse(address)),
  };
}

/** Boards that cannot be told from this one by their header or their keys. */
function twinsOf(board: Board): Board[] {
  const looksOf = ({ header, keys }: Board): string => JSON.stringify([header, keys]);
  return BOARDS.filter((other) => other !== board && looksOf(other) === looksOf(board));
}

function digitSteps(board: Board, { glass }: PanelPlan): CheckStep[] {
  const field = glass.fields.get(DIGITS_FIELD);
  const layout = glass.layout.fields[DIGITS_FIELD];
  if (!field || layout.type !== 'text') return [];
  // A cell with no top stroke is only a sign.
  const digitCount = layout.cells.filter((cell) => 'a' in cell).length;
  const digits = range(1, digitCount).join('');
  const picture = glass.space.addresses.blankPicture();
  const { masks } = render(field, digits, readFormatSettings({ align: 'right' }));
  new Stencil(field.cells).paint(picture, masks);
  const advice = [
    ...twinsOf(board).map(({ title }) => t('adviceBoardTwin', { title })),
    t('adviceOtherBoard'),
    t('adviceBoardJoints'),
  ];
  const question = t('checkDigits', { digits });
  return [
    { id: 'digits', name: t('checkDigitsName'), question, advice, lit: setBitIndexes(picture) },
  ];
}

function keyStep(board: Board, { settings }: PanelPlan): CheckStep {
  return {
    id: 'keys',
    name: t('checkKeyName'),
    question: t('checkBoardKey'),
    advice: [
      t('adviceTwoWay', { data: labelOf(board, 'data') ?? '' }),
      ...(settings.keyDiodes ? [] : [t('adviceOneKey')]),
      t('adviceOtherBoard'),
    ],
    lit: [],
    waitsForKey: true,
  };
}

export function boardStepsFor(chip: ChipView, board: Board): CheckStep[] {
  const plan = planPanel({ board: board.name });
  const allSegments = allSegmentsStep(board, plan);
  return [
    allSegments,
    ...digitSteps(board, plan),
    ...chip.ports.map((port) => brightnessStep(port, allSegments.lit)),
    ...(chip.keys.length > 0 ? [keyStep(board, plan)] : []),
  ];
}
