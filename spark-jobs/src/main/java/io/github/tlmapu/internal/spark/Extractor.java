package io.github.tlmapu.internal.spark;

import io.github.tlmapu.internal.kernel.RowWork;
import io.github.tlmapu.internal.table.Cells;
import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.Levels;
import io.github.tlmapu.internal.table.Numbers;
import io.github.tlmapu.internal.table.Screen;
import io.github.tlmapu.internal.table.Values;
import io.github.tlmapu.internal.table.Vectors;
import io.github.tlmapu.internal.table.Wholes;
import io.github.tlmapu.internal.text.Decimal;
import io.github.tlmapu.internal.text.NumberCells;
import io.github.tlmapu.internal.text.TextOptions;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Copies one column of Spark's rows into a batch, a row or a run of rows at a time. */
abstract class Extractor {
  final Field field;
  final int ordinal;
  final DataType type;

  private Extractor(Field field, int ordinal, DataType type) {
    this.field = field;
    this.ordinal = ordinal;
    this.type = type;
  }

  static boolean isVector(DataType type) {
    return type.equals(SQLDataTypes.VectorType())
        || (type instanceof UserDefinedType<?> own
            && own.userClass() == org.apache.spark.mllib.linalg.Vector.class)
        || (type instanceof ArrayType array
            && (array.elementType().equals(DataTypes.DoubleType)
                || array.elementType().equals(DataTypes.FloatType)));
  }

  static boolean isText(DataType type) {
    return type instanceof org.apache.spark.sql.types.StringType;
  }

  static boolean accepts(Field.Form form, DataType type) {
    boolean plain =
        type instanceof NumericType
            || isText(type)
            || type.equals(DataTypes.BooleanType)
            || type.equals(DataTypes.NullType);
    return switch (form) {
      case NUMBER, LOGGED -> plain;
      case LEVEL -> plain || type.equals(DataTypes.DateType);
      case VECTOR -> isVector(type);
      case VERBATIM -> true;
    };
  }

  static Extractor of(Field field, int ordinal, DataType type, TextOptions options) {
    return switch (field.form()) {
      case NUMBER, LOGGED -> new OfNumbers(field, ordinal, type, options);
      case LEVEL -> new OfLevels(field, ordinal, type);
      case VECTOR -> new OfVectors(field, ordinal, type);
      case VERBATIM -> new OfCells(field, ordinal, type);
    };
  }

  abstract void read(InternalRow row, int at, Map<Integer, Screen.Flaw> flaws);

  /** Reads a whole batch. */
  void read(ColumnarBatch source, int from, int count, Map<Integer, Screen.Flaw> flaws) {
    for (int i = 0; i < count; i++) {
      read(source.getRow(from + i), i, flaws);
    }
  }

  abstract Values finish(int rows);

  /** Reads the commonest number types from a column without boxing them. */
  private interface Primitive {
    double at(ColumnVector column, int row);

    static @Nullable Primitive of(DataType type) {
      return switch (type.typeName()) {
        case "double" -> ColumnVector::getDouble;
        case "integer" -> ColumnVector::getInt;
        case "long" -> (column, row) -> (double) column.getLong(row);
        case "float" -> (column, row) -> Numbers.valueOf(column.getFloat(row));
        default -> null;
      };
    }
  }

  private static final class OfNumbers extends Extractor {
    private final NumberCells cells;
    private final @Nullable Decimal decimal;
    private final double[] missingNumbers;
    private final boolean isDouble;
    private final @Nullable Primitive primitive;
    private final double[] values = new double[RowWork.MOST_ROWS];
    private double @Nullable [] whole;

    OfNumbers(Field field, int ordinal, DataType type, TextOptions options) {
      super(field, ordinal, type);
      cells = new NumberCells(field, options.missing());
      decimal = options.decimal();
      missingNumbers = options.missing().numbers();
      isDouble = type.equals(DataTypes.DoubleType);
      primitive = Primitive.of(type);
    }

    @Override
    void read(InternalRow row, int at, Map<Integer, Screen.Flaw> flaws) {
      values[at] =
          row.isNullAt(ordinal)
              ? Double.NaN
              : isDouble ? row.getDouble(ordinal) : convert(row.get(ordinal, type), at, flaws);
    }

    private double convert(Object value, int at, Map<Integer, Screen.Flaw> flaws) {
      if (value instanceof Number number) {
        return Numbers.valueOf(number);
      }
      if (value instanceof org.apache.spark.sql.types.Decimal exact) {
        return exact.toDouble();
      }
      return decimal == null
          ? cells.readUnstyled(value.toString(), at, flaws)
          : cells.read(value.toString(), decimal, at, flaws);
    }

    @Override
    void read(ColumnarBatch source, int from, int count, Map<Integer, Screen.Flaw> flaws) {
      ColumnVector column = source.column(ordinal);
      if (isDouble && !column.hasNull()) {
        whole = column.getDoubles(from, count);
      } else if (primitive != null) {
        for (int i = 0; i < count; i++) {
          values[i] = column.isNullAt(from + i) ? Double.NaN : primitive.at(column, from + i);
        }
      } else {
        super.read(source, from, count, flaws);
      }
    }

    @Override
    Values finish(int rows) {
      double[] filled = whole == null ? Arrays.copyOf(values, rows) : whole;
      whole = null;
      for (double missing : missingNumbers) {
        Arrays.setAll(filled, i -> filled[i] == missing ? Double.NaN : filled[i]);
      }
      return Numbers.of(filled);
    }
  }

  private static final class OfLevels extends Extractor {
    private final Levels.Builder builder = new Levels.Builder();
    private final Map<Object, Integer> codeOfValue = new HashMap<>();
    private final int[] codes = new int[RowWork.MOST_ROWS];
    private final boolean isText;

    OfLevels(Field field, int ordinal, DataType type) {
      super(field, ordinal, type);
      isText = isText(type);
    }

    @Override
    void read(InternalRow row, int at, Map<Integer, Screen.Flaw> flaws) {
      if (row.isNullAt(ordinal)) {
        codes[at] = 0;
      } else {
        codes[at] =
            isText
                ? builder.code(row.getUTF8String(ordinal).toString())
                : code(row.get(ordinal, type));
      }
    }

    private int code(Object value) {
      Integer code = codeOfValue.get(value);
      if (code == null) {
        code = builder.code(text(value));
        codeOfValue.put(value, code);
      }
      return code;
    }

    @Override
    void read(ColumnarBatch source, int from, int count, Map<Integer, Screen.Flaw> flaws) {
      ColumnVector column = source.column(ordinal);
      Primitive primitive = Primitive.of(type);
      // Labels are nearly always 0 or 1, and need no lookup after their first.
      int[] codeOfBit = new int[2];
      for (int i = 0; i < count; i++) {
        double value =
            primitive == null || column.isNullAt(from + i)
                ? Double.NaN
                : primitive.at(column, from + i);
        boolean bit = value * (1 - value) == 0;
        codes[i] = bit ? codeOfBit[(int) value] : 0;
        if (codes[i] == 0) {
          read(source.getRow(from + i), i, flaws);
        }
        if (bit) {
          codeOfBit[(int) value] = codes[i];
        }
      }
    }

    private String text(Object value) {
      if (type.equals(DataTypes.DateType)) {
        return java.time.LocalDate.ofEpochDay((Integer) value).toString();
      }
      return Levels.textOf(
          value instanceof org.apache.spark.sql.types.Decimal exact
              ? exact.toJavaBigDecimal()
              : value);
    }

    @Override
    Values finish(int rows) {
      codeOfValue.clear();
      return builder.finish(Arrays.copyOf(codes, rows));
    }
  }

  private static final class OfVectors extends Extractor {
    private final Vectors.Builder builder = new Vectors.Builder();

    OfVectors(Field field, int ordinal, DataType type) {
      super(field, ordinal, type);
    }

    @Override
    void read(InternalRow row, int at, Map<Integer, Screen.Flaw> flaws) {
      if (row.isNullAt(ordinal)) {
        builder.skipRow();
        flaws.putIfAbsent(
            at,
            new Screen.Flaw(
                field.name(),
                "",
                "is null. Give every row a vector, with NaN for an entry that is missing"));
      } else {
        builder
            .endRow(
                type instanceof ArrayType array
                    ? copy(row.getArray(ordinal), array)
                    : copy(row.getStruct(ordinal, 4)),
                true)
            .ifPresent(
                problem ->
                    flaws.putIfAbsent(at, new Screen.Flaw(field.name(), "a vector", problem)));
      }
    }

    private int copy(ArrayData values, ArrayType array) {
      for (int j = 0; j < values.numElements(); j++) {
        builder.entry(
            j,
            values.isNullAt(j)
                ? Double.NaN
                : ((Number) values.get(j, array.elementType())).doubleValue());
      }
      return values.numElements();
    }

    /** MLlib stores a vector as its kind (0 for sparse), size, indices and values. */
    private int copy(InternalRow vector) {
      double[] values = vector.getArray(3).toDoubleArray();
      int[] indices = vector.getByte(0) == 0 ? vector.getArray(2).toIntArray() : null;
      for (int k = 0; k < values.length; k++) {
        builder.entry(indices == null ? k : indices[k], values[k]);
      }
      return indices == null ? values.length : vector.getInt(1);
    }

    @Override
    Values finish(int rows) {
      return builder.finish();
    }
  }

  private static final class OfCells extends Extractor {
    private final scala.Function1<Object, Object> toExternal;
    private final boolean isLong;
    private final long[] wholes = new long[RowWork.MOST_ROWS];
    private final @Nullable Object[] values = new Object[RowWork.MOST_ROWS];
    private final BitSet nulls = new BitSet();

    OfCells(Field field, int ordinal, DataType type) {
      super(field, ordinal, type);
      toExternal = CatalystTypeConverters.createToScalaConverter(type);
      isLong = type.equals(DataTypes.LongType);
    }

    @Override
    void read(InternalRow row, int at, Map<Integer, Screen.Flaw> flaws) {
      if (row.isNullAt(ordinal)) {
        nulls.set(at);
      } else if (isLong) {
        wholes[at] = row.getLong(ordinal);
      } else {
        values[at] = toExternal.apply(row.get(ordinal, type));
      }
    }

    @Override
    Values finish(int rows) {
      if (isLong && nulls.isEmpty()) {
        return new Wholes(Arrays.copyOf(wholes, rows));
      }
      @Nullable Object[] cells = new Object[rows];
      for (int i = 0; i < rows; i++) {
        cells[i] = nulls.get(i) ? null : isLong ? Long.valueOf(wholes[i]) : values[i];
      }
      nulls.clear();
      return new Cells(cells);
    }
  }
}
