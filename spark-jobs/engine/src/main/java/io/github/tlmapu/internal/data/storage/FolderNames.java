package io.github.tlmapu.internal.data.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the names in a table's folder mean, by the conventions of Hive and Spark. */
public final class FolderNames {
  public static final String NO_VALUE = "__HIVE_DEFAULT_PARTITION__";
  private static final Pattern ESCAPES = Pattern.compile("(%\\p{XDigit}{2})++");

  private FolderNames() {}

  public static boolean isHidden(String name) {
    return name.startsWith(".") || (name.startsWith("_") && !name.contains("="));
  }

  public static boolean isColumn(String folder) {
    return folder.indexOf('=') > 0;
  }

  /**
   * The columns that these nested folders give the files in them. Values stay text, so that 01 is
   * not 1.
   */
  public static Map<String, String> columns(List<String> folders) {
    Map<String, String> columns = new LinkedHashMap<>();
    for (String folder : folders.stream().filter(FolderNames::isColumn).toList()) {
      String value = folder.substring(folder.indexOf('=') + 1);
      columns.put(
          unescaped(folder.substring(0, folder.indexOf('='))),
          value.equals(NO_VALUE) ? "" : unescaped(value));
    }
    return columns;
  }

  private static String unescaped(String text) {
    return ESCAPES
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    new String(HexFormat.of().withPrefix("%").parseHex(found.group()), UTF_8)));
  }
}
