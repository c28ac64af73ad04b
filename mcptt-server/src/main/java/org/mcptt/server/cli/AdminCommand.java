package org.mcptt.server.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.config.OperationsSettings;
import org.mcptt.server.store.Restore;
import org.mcptt.server.store.StoreException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The {@code admin} command. Each subcommand but {@code restore} calls a running server's admin API and prints the
 * result.
 */
@Command(
        name = "admin",
        synopsisSubcommandLabel = "COMMAND",
        description = {
            "Asks a running server, which it finds from the configuration. A user or an alias may be named by the part before the @.",
            "Exits 0; 1 if the server cannot be asked or cannot do it; 2 if the command is at fault."
        })
final class AdminCommand implements Runnable {
    @CommandLine.Mixin
    private ConfigOption option = new ConfigOption();

    @Option(
            names = "--url",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Another server's admin address. The token is then read from MCPTT_ADMIN_TOKEN.")
    private @Nullable String url;

    @Option(
            names = "--authorities",
            paramLabel = "FILE",
            scope = CommandLine.ScopeType.INHERIT,
            description = "With --url: PEM certificates to trust, in place of Java's own.")
    private @Nullable Path authorities;

    @Option(names = "--json", scope = CommandLine.ScopeType.INHERIT, description = "Print the API's answer.")
    private boolean json;

    @CommandLine.Spec
    private CommandLine.Model.@Nullable CommandSpec spec;

    @Override
    public void run() {
        requireNonNull(spec).commandLine().usage(out());
    }

    @Command(name = "status", description = "What the server holds and has counted, and what is wrong.")
    void status() {
        show("GET", "/api/status", AdminText::fields);
    }

    @Command(name = "cluster", description = "The members of the cluster, and what is wrong.")
    void cluster() {
        show("GET", "/api/cluster", AdminText::cluster);
    }

    @Command(name = "users", description = "Users and their devices.")
    void users(
            @Parameters(arity = "0..1", paramLabel = "TEXT", description = "Part of an ID or a name.") @Nullable
                    String text,
            @Option(names = "--registered", description = "Only those with a device.") boolean registered,
            @Option(names = "--limit", paramLabel = "N", defaultValue = "100") int limit) {
        show(
                "GET",
                "/api/users" + AdminClient.query("q", text, "registered", registered ? "true" : null, "limit", limit),
                AdminText::users);
    }

    @Command(name = "user", description = "One user's rights, forwarding and devices.")
    void user(@Parameters(paramLabel = "USER") String user) {
        show("GET", pathOf(user), AdminText::fields);
    }

    @Command(name = "aliases", description = "Functional aliases and their holders.")
    void aliases() {
        show("GET", "/api/aliases", AdminText::aliases);
    }

    @Command(name = "calls", description = "Calls in progress, and who has the floor.")
    void calls(@Option(names = "--limit", paramLabel = "N", defaultValue = "100") int limit) {
        show("GET", "/api/calls" + AdminClient.query("limit", limit), AdminText::calls);
    }

    @Command(name = "records", description = "Call records, the latest first.")
    void records(
            @Parameters(arity = "0..1", paramLabel = "TEXT", description = "Part of a party, a reason or a Call-ID.")
                    @Nullable
                    String text,
            @Option(names = "--user", paramLabel = "USER") @Nullable String user,
            @Option(names = "--outcome", paramLabel = "WORD", description = "Such as refused, unanswered or failed.")
                    @Nullable
                    String outcome,
            @Option(names = "--emergency") boolean emergency,
            @Option(names = "--since", paramLabel = "WHEN", description = "A time, a date, or a duration such as 2h.")
                    @Nullable
                    String since,
            @Option(names = "--until", paramLabel = "WHEN") @Nullable String until,
            @Option(
                            names = "--limit",
                            paramLabel = "N",
                            description = "0 is all. Default: 50, or all with --csv or --json.")
                    @Nullable
                    Integer limit,
            @Option(names = "--csv", description = "Print CSV.") boolean csv) {
        String path = "/api/records"
                + AdminClient.query(
                        "q",
                        text,
                        "user",
                        user,
                        "outcome",
                        outcome,
                        "emergency",
                        emergency ? "true" : null,
                        "since",
                        since,
                        "until",
                        until,
                        "limit",
                        requireNonNullElse(limit, csv || json ? 0 : 50),
                        "format",
                        csv ? "csv" : null);
        if (csv || json) {
            client().fetch("GET", path, null, System.out);
            System.out.flush();
        } else {
            show("GET", path, AdminText::records);
        }
    }

    @Command(name = "call", description = "One call's record and its messages.")
    void call(
            @Parameters(paramLabel = "CALL") String call,
            @Option(names = "--pcap", paramLabel = "FILE", description = "Also save the messages for Wireshark.")
                    @Nullable
                    Path pcap) {
        String path = "/api/calls/" + AdminClient.encode(call);
        show("GET", path, AdminText::fields);
        out().println();
        show("GET", path + "/trace", AdminText::flow);
        if (pcap != null) {
            save("GET", path + "/pcap", pcap, AdminFile.PCAP);
        }
    }

    @Command(name = "why", description = "Each check of a call, its device and its mode, without placing it.")
    void why(
            @Parameters(index = "0", paramLabel = "CALLER") String caller,
            @Parameters(index = "1", paramLabel = "CALLEE") String callee,
            @Parameters(index = "2..*", paramLabel = "auto|manual|force|emergency") @Nullable List<String> words) {
        List<String> modes = new ArrayList<>(requireNonNullElse(words, List.of()));
        boolean emergency = modes.remove("emergency");
        show(
                "GET",
                "/api/why"
                        + AdminClient.query(
                                "caller",
                                caller,
                                "callee",
                                callee,
                                "mode",
                                String.join(" ", modes),
                                "emergency",
                                emergency),
                AdminText::why);
    }

    @Command(name = "end", description = "End a call.")
    void end(@Parameters(paramLabel = "CALL") String call) {
        show("DELETE", "/api/calls/" + AdminClient.encode(call), AdminCommand::message);
    }

    @Command(name = "sign-off", description = "Sign a device off, and end its calls.")
    void signOff(
            @Parameters(index = "0", paramLabel = "USER") String user,
            @Parameters(index = "1", paramLabel = "DEVICE", description = "Its client ID or public identity.")
                    String device) {
        show(
                "DELETE",
                pathOf(user) + "/devices/" + AdminClient.encode(device),
                changed -> List.of("signed " + device + " off"));
    }

    @Command(name = "forward", description = "Set a user's forwarding. A case that is left out is cleared.")
    void forward(
            @Parameters(paramLabel = "USER") String user,
            @Option(names = "--always", paramLabel = "TARGET") @Nullable String always,
            @Option(names = "--not-reachable", paramLabel = "TARGET") @Nullable String notReachable,
            @Option(names = "--no-answer", paramLabel = "TARGET") @Nullable String noAnswer,
            @Option(names = "--after", paramLabel = "DURATION", description = "For --no-answer. Default: 20s.")
                    @Nullable
                    String after,
            @Option(names = "--off", description = "Clear all cases.") boolean off,
            @Option(names = "--reset", description = "Go back to the users file.") boolean reset) {
        if (Stream.of(off, reset, always != null || notReachable != null || noAnswer != null)
                        .filter(given -> given)
                        .count()
                != 1) {
            throw new AdminFailure(2, "give either targets, --off or --reset; see mcptt admin forward --help");
        }
        JsonNode rules = AdminClient.JSON
                .createObjectNode()
                .put("always", always)
                .put("notReachable", notReachable)
                .put("noAnswer", noAnswer)
                .put("noAnswerAfter", after);
        print(
                client().request(reset ? "DELETE" : "PUT", pathOf(user) + "/forwarding", reset ? null : rules),
                changed -> AdminText.forwarding(changed.path("forwarding")));
    }

    @Command(name = "reload", description = "Read the users again, all or nothing.")
    void reload() {
        show("POST", "/api/reload", AdminCommand::message);
    }

    @Command(name = "drain", description = "Take no new calls, and end those in progress after drain.grace.")
    void drain() {
        show("POST", "/api/drain", AdminCommand::message);
    }

    @Command(name = "resume", description = "Take calls again after a drain.")
    void resume() {
        show("DELETE", "/api/drain", AdminCommand::message);
    }

    @Command(name = "backup", description = "Copy the store while the server runs.")
    void backup(@Parameters(paramLabel = "FILE") Path file) {
        save("POST", "/api/backup", file, AdminFile.BACKUP);
    }

    @Command(name = "restore", description = "Put a backup in the store of a server that is stopped.")
    void restore(@Parameters(paramLabel = "FILE") Path file) {
        Path store = OperationsSettings.read(option.file()).store().value();
        try {
            out().println("restored " + store
                    + Restore.run(file, store)
                            .map(old -> "; what it held is in " + old)
                            .orElse(""));
        } catch (StoreException e) {
            throw new AdminFailure(2, String.valueOf(e.getMessage()));
        }
    }

    /**
     * Saves a response to a file. An existing file is replaced only if it is of the same kind, and only once the
     * download is complete.
     */
    private void save(String method, String path, Path file, AdminFile kind) {
        try {
            kind.requireReplaceable(file);
            Path part = Files.createTempFile(file.toAbsolutePath().getParent(), ".mcptt", ".part");
            try {
                try (FileOutputStream to = new FileOutputStream(part.toFile())) {
                    client().fetch(method, path, null, to);
                    to.getFD().sync();
                }
                Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(part);
            }
            out().println("wrote " + file + ", " + Files.size(file) + " bytes");
        } catch (IOException e) {
            throw new AdminFailure(
                    2,
                    "cannot write " + file
                            + (e instanceof NoSuchFileException ? ": its folder does not exist" : ": " + e));
        }
    }

    private AdminClient client() {
        if (url == null) {
            return AdminClient.of(OperationsSettings.read(option.file()));
        }
        return new AdminClient(
                (url.matches("https?://.*") ? url : "http://" + url).replaceAll("/+$", ""),
                Optional.ofNullable(System.getenv("MCPTT_ADMIN_TOKEN")).map(String::strip),
                Optional.ofNullable(authorities),
                false);
    }

    private void show(String method, String path, Function<JsonNode, List<String>> asText) {
        print(client().request(method, path, null), asText);
    }

    private void print(JsonNode response, Function<JsonNode, List<String>> asText) {
        (json ? List.of(response.toString()) : asText.apply(response)).forEach(out()::println);
    }

    private PrintWriter out() {
        return requireNonNull(spec).commandLine().getOut();
    }

    private static String pathOf(String user) {
        return "/api/users/" + AdminClient.encode(user);
    }

    private static List<String> message(JsonNode done) {
        return List.of(done.path("message").asText());
    }
}
