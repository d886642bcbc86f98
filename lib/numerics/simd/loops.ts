// The inner loops of skyline.ts and convolution.ts, in AssemblyScript: two numbers at a time, and no checks of bounds.
// Every argument but a count or a weight is the address of an array, laid out as in skyline.ts.

function at(array: usize, index: i32): usize {
  return array + (usize(index) << 3);
}

function whole(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

function dot(a: usize, b: usize, count: i32): f64 {
  let sums = f64x2.splat(0);
  const end = at(a, count & ~1);
  for (; a < end; a += 16, b += 16) sums = f64x2.add(sums, f64x2.mul(v128.load(a), v128.load(b)));
  const odd = count & 1 ? load<f64>(a) * load<f64>(b) : 0;
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + odd;
}

/** to += factor · from */
export function addScaled(to: usize, from: usize, count: i32, factor: f64): void {
  const both = f64x2.splat(factor);
  const end = at(from, count & ~1);
  for (; from < end; from += 16, to += 16) v128.store(to, f64x2.add(v128.load(to), f64x2.mul(both, v128.load(from))));
  if (count & 1) store<f64>(to, load<f64>(to) + factor * load<f64>(from));
}

/** Two rows of the matrix at a time. */
export function addProduct(matrix: usize, origin: usize, first: i32, values: usize, count: i32, weight: f64): void {
  let i = 0;
  for (; i + 1 < count; i += 2) {
    const scaled = weight * load<f64>(at(values, i));
    const upper = f64x2.splat(scaled);
    const lower = f64x2.splat(weight * load<f64>(at(values, i + 1)));
    const above = at(matrix, whole(origin, first + i) + first);
    const below = at(matrix, whole(origin, first + i + 1) + first);
    const end = at(0, i);
    for (let k: usize = 0; k < end; k += 16) {
      const pair = v128.load(values + k);
      v128.store(above + k, f64x2.add(v128.load(above + k), f64x2.mul(upper, pair)));
      v128.store(below + k, f64x2.add(v128.load(below + k), f64x2.mul(lower, pair)));
    }
    store<f64>(above + end, load<f64>(above + end) + scaled * load<f64>(values + end));
    v128.store(below + end, f64x2.add(v128.load(below + end), f64x2.mul(lower, v128.load(values + end))));
  }
  if (i < count)
    addScaled(at(matrix, whole(origin, first + i) + first), values, count, weight * load<f64>(at(values, i)));
}

/** Column by column, as the entries of one do not wait for each other. `last` is the last row of each column's band. */
export function factorise(matrix: usize, origin: usize, first: usize, last: usize, size: i32, border: i32): void {
  for (let j = 0; j < size; j++) {
    const own = at(matrix, whole(origin, j));
    const start = whole(first, j);
    const pivot = 1 / sqrt<f64>(load<f64>(at(own, j)) - dot(at(own, start), at(own, start), j - start));
    store<f64>(at(own, j), pivot);
    for (let i = j + 1; i < size; i++) {
      if (i > whole(last, j)) i = max(i, size - border);
      if (i == size) break;
      const from = max(start, whole(first, i));
      if (from > j) continue;
      const row = at(matrix, whole(origin, i));
      store<f64>(at(row, j), (load<f64>(at(row, j)) - dot(at(row, from), at(own, from), j - from)) * pivot);
    }
  }
}

export function solve(root: usize, origin: usize, first: usize, size: i32, x: usize): void {
  for (let i = 0; i < size; i++) {
    const row = at(root, whole(origin, i));
    const end = at(0, i);
    let rest = load<f64>(x + end);
    for (let k = at(0, whole(first, i)); k < end; k += 8) rest -= load<f64>(row + k) * load<f64>(x + k);
    store<f64>(x + end, rest * load<f64>(row + end));
  }
}

export function solveTransposed(root: usize, origin: usize, first: usize, size: i32, x: usize): void {
  for (let i = size - 1; i >= 0; i--) {
    const row = at(root, whole(origin, i));
    const from = whole(first, i);
    const value = load<f64>(at(x, i)) * load<f64>(at(row, i));
    store<f64>(at(x, i), value);
    addScaled(at(x, from), at(row, from), i - from, -value);
  }
}

export function multiplyTransposed(root: usize, origin: usize, first: usize, size: i32, x: usize): void {
  for (let i = 0; i < size; i++) {
    const row = at(root, whole(origin, i));
    const from = whole(first, i);
    const value = load<f64>(at(x, i));
    store<f64>(at(x, i), value / load<f64>(at(row, i)));
    addScaled(at(x, from), at(row, from), i - from, value);
  }
}

/** Eight results share each weight, and their sums do not wait for each other. It may write seven more than `count`. */
export function convolve(kernel: usize, length: i32, values: usize, step: i32, result: usize, count: i32): void {
  for (let t = 0; t < count; t += 8) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let k = 0, from = at(values, t); k < length; k++, from += step) {
      const weight = v128.load64_splat(at(kernel, k));
      a = f64x2.add(a, f64x2.mul(weight, v128.load(from)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(from, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(from, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(from, 48)));
    }
    v128.store(at(result, t), a);
    v128.store(at(result, t), b, 16);
    v128.store(at(result, t), c, 32);
    v128.store(at(result, t), d, 48);
  }
}
