package org.mcptt.compatibility;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.compatibility.Programs.Main;

/** Runs a build and lists the names that operators and their scripts rely on, one on each line. */
final class Inventory {
    static final String BASELINE = "names.txt";

    /** A reader looks at the keys of an optional section, and at the words of a choice, only if they are present. */
    private static final String EVERY_SECTION = """
            domain: example.org
            users: users.yaml
            sip:
              listen: udp://127.0.0.1:0
              core: {route: 'sip:127.0.0.1:5070;lr', trusted: 127.0.0.1}
              tls: {certificate: users.yaml, key: users.yaml}
            media: {learn: audio, ice: answer}
            admin: {listen: '127.0.0.1:0', token: {file: secret}, tls: {certificate: users.yaml, key: users.yaml}}
            log: {format: text}
            calls: {no-setting: manual, forwarding: client, first-turn: caller}
            tokens: {issuer: example, jwks: 'http://127.0.0.1/keys'}
            partners: [{domain: example.net, identity: 'sip:mcptt@example.net'}]
            cluster: {listen: '127.0.0.1:7800', members: '127.0.0.1:7800', secret: {env: PATH}}
            """;

    private static final String EVERY_USERS_SECTION = """
            roles: {all: [private-call]}
            users:
              - id: sip:alice@example.org
                forwarding: {always: 'sip:bob@example.org'}
                aliases: [{id: 'sip:medic@example.org'}]
            aliases: [{id: 'sip:patrol@example.org', selection: longest-held}]
            """;

    private final Build build;
    private final Programs programs;
    private final NavigableSet<String> names = new TreeSet<>();

    private Inventory(Build build, Programs programs) {
        this.build = build;
        this.programs = programs;
    }

    /** A program cannot list its sheet columns or its console's routes, so those in {@code known} are tried. */
    static NavigableSet<String> of(Build build, List<String> known, Path folder) throws Exception {
        try (Programs programs = new Programs(build, folder)) {
            Inventory inventory = new Inventory(build, programs);
            inventory.launcher("mcptt");
            inventory.launcher("packaging/bin/mcptt");
            inventory.help();
            inventory.configuration();
            inventory.columns(after("column ", known));
            inventory.names.addAll(ServerInventory.of(programs, after("route ", known)));
            inventory.probed();
            return inventory.names;
        }
    }

    private static List<String> after(String kind, List<String> lines) {
        return lines.stream()
                .filter(line -> line.startsWith(kind))
                .map(line -> line.substring(kind.length()))
                .toList();
    }

    /** The copy has neither sources nor Java, so a command that it knows stops at once with some other message. */
    private void launcher(String script) throws Exception {
        Path copy = programs.write(
                "launcher/" + script, Files.readString(build.home().resolve(script)));
        if (knows(copy, "no-such-command")) {
            throw new AssertionError(script + " no longer says 'unknown command'");
        }
        for (String command : Stream.concat(
                        listed(launch(copy, "help")), Stream.of("help", "-h", "--help", "version", "-V", "--version"))
                .toList()) {
            if (knows(copy, command)) {
                names.add("launcher " + script + " " + command);
            }
        }
    }

    private boolean knows(Path launcher, String command) throws Exception {
        return !launch(launcher, command).contains("unknown command");
    }

    private String launch(Path launcher, String command) throws Exception {
        ProcessBuilder builder = new ProcessBuilder("bash", launcher.toString(), command, "--help");
        builder.environment()
                .put("JAVA_HOME", launcher.resolveSibling("no-java").toString());
        return programs.start(builder).finish();
    }

    /** Returns the first word of each line of a help text's list of commands. */
    private static Stream<String> listed(String help) {
        return Pattern.compile("(?m)^  ([a-z][a-z-]*) ").matcher(help).results().map(match -> match.group(1));
    }

    private void help() throws Exception {
        programs.start(Main.BENCH, "--help").finish();
        programs.start(Main.CLIENT, "soak", "--help").finish();
        programs.start(Main.CLIENT, "client", "crowd", "--help").finish();
        listed(programs.start(Main.CLIENT, "client", "--help").finish())
                .forEach(command -> names.add("client-command " + command));
        String services = programs.start(Main.CLIENT, "demo", "--help")
                .await("(?s)\\[SERVICE]  [^:]*:(.*?)-h, --help")
                .group(1);
        Stream.of(services.strip().split("\\s+")).forEach(service -> names.add("demo " + service));
    }

    /** The check reads every key, although it then finds that the files for TLS are not certificates. */
    private void configuration() throws Exception {
        programs.write("keys/users.yaml", EVERY_USERS_SECTION);
        programs.write("keys/secret", "a-token-for-the-test");
        check(programs.write("keys/server.yaml", EVERY_SECTION));
    }

    /**
     * Each heading gets a sheet of its own, and the check names a column that it rejects or ignores. It reports ignored
     * columns only if there is no mistake, so it runs again without the sheets that have one, such as a second ID column.
     */
    private void columns(List<String> headings) throws Exception {
        List<String> sheets = new ArrayList<>();
        for (String heading :
                Stream.concat(headings.stream(), Stream.of("shoe size")).toList()) {
            String sheet = "sheet-" + sheets.size() + ".csv";
            String row = "sip:u%d@example.org,sip:u%<d@ims.example.org,".formatted(sheets.size());
            programs.write("columns/" + sheet, "id,public-identities," + heading + "\n" + row + "\n");
            sheets.add(sheet);
        }
        String first = checkSheets(sheets);
        String output = first
                + checkSheets(
                        sheets.stream().filter(sheet -> !first.contains(sheet)).toList());
        if (!output.contains("column 'shoe size' is ignored")) {
            throw new AssertionError("the check no longer reports a column that it ignores:\n" + output);
        }
        headings.stream()
                .filter(heading -> !output.contains("column '" + heading + "'"))
                .forEach(heading -> names.add("column " + heading));
    }

    private String checkSheets(List<String> sheets) throws Exception {
        return check(programs.write(
                "columns/server.yaml",
                "{domain: example.org, sip: {listen: 'udp://127.0.0.1:0'}, users: " + sheets + "}"));
    }

    private String check(Path configuration) throws Exception {
        return programs.start(Main.SERVER, "check", "--config", configuration.toString())
                .finish();
    }

    /** A key counts if a reader looks at its value, and either accepts it or has no list of the keys beside it. */
    private void probed() throws Exception {
        Set<String> notes = new HashSet<>(programs.notes());
        List<String> accepted = after("accepts ", List.copyOf(notes));
        Set<String> checked = accepted.stream().map(Inventory::parent).collect(Collectors.toSet());
        after("reads ", List.copyOf(notes)).stream()
                .filter(key -> key.contains(".yaml "))
                .filter(key -> accepted.contains(key) || !checked.contains(parent(key)))
                .forEach(key -> names.add("key " + key));
        notes.stream()
                .filter(note -> !note.startsWith("accepts ") && !note.startsWith("reads "))
                .forEach(names::add);
    }

    private static String parent(String key) {
        return key.replaceFirst("[^ .]*$", "");
    }
}
