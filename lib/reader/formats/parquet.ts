// Parquet files as rows.
import { InputError, messageOf } from '../../core/errors.js';
import { cellOf, cleanCell, type Sheet } from '../sheet.js';

const MAX_CELLS = 30e6;

export async function parquetSheet(bytes: Uint8Array): Promise<Sheet> {
  const [library, { codecsWithinLimit }, { checkChunk }, { localDays }] = await Promise.all([
    import('hyparquet'),
    import('./parquet-codecs.js'),
    import('./parquet-pages.js'),
    import('./parquet-zones.js'),
  ]);
  try {
    const file = new Uint8Array(bytes).buffer;
    const metadata = library.parquetMetadata(file);
    // Lists and other nested columns are no part of a table.
    const flat = library
      .parquetSchema(metadata)
      .children.flatMap(({ element, children }) =>
        children.length > 0 || element.repetition_type === 'REPEATED' ? [] : element,
      );
    const columns = new Map(flat.map(({ name }) => [name, [] as unknown[]]));
    const rows = metadata.row_groups.reduce((sum, group) => sum + Math.abs(Number(group.num_rows)), 0);
    if (!(rows * Math.max(1, flat.length) <= MAX_CELLS))
      throw new InputError(`It has more than ${MAX_CELLS / 1e6} million cells, the limit for Parquet.`);
    const trial = codecsWithinLimit();
    for (const group of metadata.row_groups) {
      for (const { meta_data: column } of group.columns) {
        const own = flat.find(({ name }) => name === column?.path_in_schema[0]);
        if (own && column)
          checkChunk(
            bytes,
            { column, rows: Number(group.num_rows), optional: own.repetition_type !== 'REQUIRED' },
            trial,
          );
      }
    }
    const zoned = localDays(metadata);
    await library.parquetRead({
      file,
      metadata,
      columns: [...columns.keys()],
      compressors: codecsWithinLimit(),
      onChunk({ columnName, columnData, rowStart }) {
        const column = columns.get(columnName) ?? [];
        const dayOf = zoned.get(columnName);
        for (let k = 0; k < columnData.length; k++) {
          const value: unknown = columnData[k];
          column[rowStart + k] = dayOf && value instanceof Date ? dayOf(value) : value;
        }
      },
    });
    const all = [...columns.values()];
    if (all.some(({ length }) => length !== rows)) throw new Error('its columns differ in length');
    return {
      format: 'Parquet',
      scan(visit) {
        let done = visit([...columns.keys()].map(cleanCell), 0);
        for (let row = 0; row < rows && !done; row++) {
          const cells = all.map((column) => cellOf(column[row]));
          done = cells.some(Boolean) && visit(cells, row + 1);
        }
      },
    };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`It is not a Parquet file that we can open (${messageOf(error)}). Save it as CSV.`);
  }
}
