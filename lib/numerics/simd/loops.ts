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

export function addProduct(matrix: usize, origin: usize, first: i32, values: usize, count: i32, weight: f64): void {
  for (let i = 0; i < count; i++) {
    const scaled = weight * load<f64>(at(values, i));
    const both = f64x2.splat(scaled);
    const end = at(values, (i + 1) & ~1);
    let to = at(matrix, whole(origin, first + i) + first);
    let from = values;
    for (; from < end; from += 16, to += 16) v128.store(to, f64x2.add(v128.load(to), f64x2.mul(both, v128.load(from))));
    if (!(i & 1)) store<f64>(to, load<f64>(to) + scaled * load<f64>(from));
  }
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
