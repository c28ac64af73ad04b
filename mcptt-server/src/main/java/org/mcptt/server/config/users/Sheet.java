package org.mcptt.server.config.users;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.input.CsvTable;
import org.mcptt.input.Findings;
import org.mcptt.input.Location;
import org.mcptt.input.YamlNode;

/**
 * Reads a spreadsheet (CSV or TSV) with one user in each row, and translates the rows into the keys of the YAML format.
 */
final class Sheet {
    /** Matches the separators between identities, but not the semicolon before a URI parameter. */
    private static final Pattern BETWEEN_IDENTITIES = Pattern.compile("(?:[\\s\\p{Z},|]|;(?![\\w-]+=))+");

    private static final Pattern BETWEEN_NAMES = Pattern.compile("\\s*[,;|\\n]\\s*");
    private static final Pattern REFERENCE = Pattern.compile("\\{\\s*(env|file)\\s*:\\s*(.*?)\\s*}");
    private static final Pattern IN_SECONDS = Pattern.compile("(?i).*[(\\[](s|sec|seconds)[)\\]]");
    private static final Pattern FORMULA_ERROR = Pattern.compile("#(N/A|REF!|VALUE!|NAME\\?|DIV/0!|NUM!|NULL!)");
    private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d+E\\+\\d+");
    private static final Set<String> ANYONE = Set.of("anyone", "any", "all", "*");

    private final Findings findings;
    private final Headings headings;
    private final List<Column> needed;

    private Sheet(Headings headings, List<Column> needed, Findings findings) {
        this.needed = needed.stream().filter(headings::require).toList();
        this.headings = headings;
        this.findings = findings;
    }

    static List<YamlNode> read(Path file, boolean needsIdentities, Findings findings) {
        CsvTable table = CsvTable.read(file, Headings::isKnown, findings);
        Location top = table.headings().location();
        if (table.headings().cells().stream().noneMatch(Headings::isKnown)) {
            // The error does not quote the cells, because this may be a user's row with a password in it.
            throw top.error("no row of headings was found; one column must be headed 'id' or 'MCPTT ID'");
        }
        Headings headings = new Headings(table.headings(), findings);
        Sheet sheet = new Sheet(
                headings,
                needsIdentities ? List.of(Column.ID, Column.PUBLIC_IDENTITIES) : List.of(Column.ID),
                findings);
        List<YamlNode> users = new ArrayList<>();
        findings.attempt(() -> {
            if (table.forEachRow(row -> findings.attempt(() -> sheet.user(row)).ifPresent(users::add)) == 0) {
                throw top.error("no user is given below the headings");
            }
            return users;
        });
        return users;
    }

    private YamlNode user(CsvTable.Row row) {
        Location here = row.location();
        if (row.cells().stream().skip(headings.width()).anyMatch(cell -> !cell.isEmpty())) {
            throw here.error(
                    "this row has more cells than there are headings; put a cell that holds the separator in quotes");
        }
        Map<String, YamlNode> user = new HashMap<>();
        Map<String, YamlNode> forwarding = new HashMap<>();
        Map<Column, List<YamlNode>> lists = new EnumMap<>(Column.class);
        headings.columns().forEach((index, column) -> {
            String cell = row.cell(index);
            String name = headings.name(index);
            if (FORMULA_ERROR.matcher(cell).matches()) {
                findings.add(here.error(name + ": the cell holds a spreadsheet's error, " + cell));
            }
            if (cell.isEmpty() || FORMULA_ERROR.matcher(cell).matches()) {
                return;
            }
            switch (column.kind()) {
                case TEXT -> user.put(column.key(), value(here, name, cell));
                case SECRET -> user.put(column.key(), secret(here, name, column, cell));
                case FORWARDING -> forwarding.put(column.key(), value(here, name, withUnit(name, cell)));
                default -> items(column, cell).forEach(item -> add(lists, column, value(here, name, item)));
            }
        });
        headings.rights().forEach((index, right) -> {
            String name = headings.name(index);
            String cell = row.cell(index);
            if (!cell.isEmpty() && !cell.equals("-")) {
                add(
                        lists,
                        value(here, name, cell).bool() ? Column.ALLOW : Column.DENY,
                        value(here, name, right.toString()));
            }
        });
        lists.forEach((column, items) -> user.put(column.key(), YamlNode.list(findings, here, column.key(), items)));
        needed.stream()
                .filter(column -> !user.containsKey(column.key()))
                .forEach(column -> findings.add(here.error(headings.name(column) + ": a value is missing")));
        if (!forwarding.isEmpty()) {
            user.put("forwarding", YamlNode.mapping(findings, here, "forwarding", forwarding));
        }
        return YamlNode.mapping(findings, here, "", Map.copyOf(user));
    }

    private static void add(Map<Column, List<YamlNode>> lists, Column column, YamlNode item) {
        lists.computeIfAbsent(column, first -> new ArrayList<>()).add(item);
    }

    private static Stream<String> items(Column column, String cell) {
        String bare = cell.startsWith("[") && cell.endsWith("]") ? cell.substring(1, cell.length() - 1) : cell;
        Stream<String> items = switch (column.kind()) {
            case ROLES -> BETWEEN_NAMES.splitAsStream(bare);
            case RIGHTS -> BETWEEN_NAMES.splitAsStream(bare).flatMap(Sheet::rights);
            case RESTRICTION ->
                ANYONE.contains(bare.toLowerCase(Locale.ROOT))
                        ? Stream.empty()
                        : BETWEEN_IDENTITIES.splitAsStream(bare);
            default -> BETWEEN_IDENTITIES.splitAsStream(bare);
        };
        return items.filter(item -> !item.isEmpty());
    }

    /**
     * Splits at spaces if they separate rights ("private-call call-transfer"), but not within a name ("private call").
     */
    private static Stream<String> rights(String names) {
        return RightNames.find(names).isPresent() || !names.contains("-")
                ? Stream.of(names)
                : Stream.of(names.split("\\s+"));
    }

    private static String withUnit(String heading, String cell) {
        return IN_SECONDS.matcher(heading).matches() && cell.matches("[\\d.]+") ? cell + "s" : cell;
    }

    private YamlNode secret(Location here, String name, Column column, String cell) {
        if (ROUNDED.matcher(cell).matches()) {
            findings.add(
                    here.error(name + ": the spreadsheet has turned this into a number; format the column as text"));
        }
        Matcher reference = REFERENCE.matcher(cell);
        if (reference.matches()) {
            return YamlNode.mapping(
                    findings, here, name, Map.of(reference.group(1), value(here, name, reference.group(2))));
        }
        return column == Column.PASSWORD
                ? value(here, name, cell)
                : YamlNode.list(
                        findings,
                        here,
                        name,
                        items(column, cell).map(hash -> value(here, name, hash)).toList());
    }

    private YamlNode value(Location here, String name, String text) {
        return YamlNode.value(findings, here, name, text);
    }
}
