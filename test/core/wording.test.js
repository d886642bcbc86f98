import { expect, test } from 'vitest';
import { counted, countText, withCommas } from '../../lib/core/wording.js';

test('counts have commas between their thousands', () => {
  expect([counted(12345, 'case'), counted(1, 'case'), countText(999.6)]).toEqual(['12,345 cases', '1 case', '1,000']);
  expect([-3000, 1200.5, 0.0004].map(withCommas)).toEqual(['-3,000', '1,200.5', '0.0004']);
});
