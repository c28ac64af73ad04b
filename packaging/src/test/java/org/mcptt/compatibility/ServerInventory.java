package org.mcptt.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.compatibility.Programs.Main;
import org.mcptt.compatibility.Programs.Running;

/** Starts a cluster of one member, makes calls through it, and lists its routes, metrics, JSON fields and log fields. */
final class ServerInventory {
    private static final ObjectMapper JSON = new ObjectMapper();

    private static final String SERVER = """
            domain: example.org
            users: users.yaml
            sip: {listen: 'udp://127.0.0.1:0', identity: 'sip:mcptt@ims.example.org'}
            media: {ports: any}
            admin: {listen: '127.0.0.1:0'}
            log: {format: json}
            cluster: {listen: '127.0.0.1:%d', members: '127.0.0.1:%<d', secret: a-secret-for-the-test}
            """;

    /** Members compare a digest of their users, so Carol has a value for everything that goes into it. */
    private static final String USERS = """
            roles: {all: [private-call, private-call-participation, automatic-commencement, call-forwarding]}
            users:
              - {id: 'sip:alice@example.org', public-identities: 'sip:alice@ims.example.org', password: pw, role: all}
              - {id: 'sip:bob@example.org', public-identities: 'sip:bob@ims.example.org', password: pw, role: all}
              - id: sip:carol@example.org
                name: Carol
                public-identities: [sip:carol@ims.example.org, 'tel:+15550100']
                allow: [call-forwarding, force-auto-answer]
                may-call: sip:a@example.net
                may-be-called-by: sip:b@example.net
                emergency-recipients: sip:c@example.net
                may-transfer-to: sip:d@example.net
                forwarding:
                  always: sip:e@example.net
                  not-reachable: sip:f@example.net
                  no-answer: sip:g@example.net
                  no-answer-after: 7s
                designated-device: sip:carol@ims.example.org
                password-hash: 0123456789abcdef0123456789abcdef
                floor-priority: 9
                max-simultaneous-authorizations: 3
            aliases:
              - id: sip:medic@fa.example.org
                users: sip:alice@example.org
                max-holders: 2
                may-call: sip:h@example.net
                may-be-called-by: sip:i@example.net
            """;

    private static final String CLIENT = """
            server: %s
            user: alice
            domain: example.org
            ims-domain: ims.example.org
            alias-domain: fa.example.org
            password: pw
            answer: automatic
            codecs: PCMU
            profile: {allow: [private-call]}
            """;

    /** Leaves one call refused, one ended and one in progress. */
    private static final String SCRIPT = """
            alice: alias activate medic
            alice: expect alias-activated 60s
            alice: call nobody
            alice: expect ended 60s
            alice: call bob
            bob: expect connected 60s
            alice: expect connected 60s
            alice: talk 200ms
            alice: hangup
            bob: expect ended 60s
            alice: call bob
            bob: expect connected 60s
            alice: expect connected 60s
            alice: expect ended 600s
            """;

    private final HttpClient http = HttpClient.newHttpClient();
    private final Set<String> names = new HashSet<>();
    private final String admin;

    private ServerInventory(String admin) {
        this.admin = admin;
    }

    /** Each of {@code knownRoutes} starts with a method and a path. */
    static Set<String> of(Programs programs, List<String> knownRoutes) throws Exception {
        programs.write("live/users.yaml", USERS);
        Path configuration = programs.write("live/server.yaml", SERVER.formatted(freePort()));
        Running server = programs.start(Main.SERVER, "server", "--config", configuration.toString());
        Matcher ready = server.await("ready: .*(udp://[\\d.:]+).*(http://[\\d.:]+)[^\\d.:]");
        Running client = programs.start(
                Main.CLIENT,
                "client",
                "--config",
                programs.write("live/client.yaml", CLIENT.formatted(ready.group(1)))
                        .toString(),
                "--script",
                programs.write("live/script", SCRIPT).toString());
        client.await("(?s)(alice: connected.*){2}");
        server.await("hung up");

        ServerInventory inventory = new ServerInventory(ready.group(2));
        inventory.routes(knownRoutes);
        inventory.metrics();
        inventory.responses();
        inventory.log(server.output());
        return inventory.names;
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** The Allow header comes from the route table. The server's own tests hold the OpenAPI parameters to that table. */
    private void routes(List<String> known) throws Exception {
        JsonNode description = JSON.readTree(ask("GET", "/api").body());
        Set<String> paths = new HashSet<>();
        known.forEach(route -> paths.add(route.split(" ", -1)[1]));
        description.get("paths").fieldNames().forEachRemaining(paths::add);
        for (String path : paths) {
            String allowed = ask("OPTIONS", path.replaceAll("\\{\\w*}", "x"))
                    .headers()
                    .firstValue("Allow")
                    .orElse("");
            for (String method :
                    matches("[A-Z]+", allowed).map(MatchResult::group).toList()) {
                String route = "route " + method + " " + path.replaceAll("\\{\\w*}", "{}");
                names.add(route);
                JsonNode operation = description.get("paths").path(path).path(method.toLowerCase(Locale.ROOT));
                for (JsonNode parameter : operation.path("parameters")) {
                    JsonNode resolved = parameter.has("$ref")
                            ? description.at(parameter.get("$ref").asText().substring(1))
                            : parameter;
                    names.add(route + " ?" + resolved.get("name").asText());
                }
            }
        }
    }

    /** The values of the JVM's labels depend on the JDK and its garbage collector, so only ours are listed. */
    private void metrics() throws Exception {
        String scrape = ask("GET", "/metrics").body();
        matches("(?m)^# TYPE (.*)", scrape).forEach(type -> names.add("metric " + type.group(1)));
        matches("(?m)^(\\w+)(\\{.*})", scrape).forEach(series -> {
            String labels = series.group(2);
            names.add("metric " + series.group(1)
                    + (series.group(1).startsWith("mcptt_") ? labels : labels.replaceAll("=\"[^\"]*\"", "")));
        });
    }

    private void responses() throws Exception {
        for (String path : List.of(
                "/health",
                "/ready",
                "/api/status",
                "/api/cluster",
                "/api/users",
                "/api/aliases",
                "/api/calls",
                "/api/records",
                "/api/why?caller=sip:bob@example.org&callee=sip:alice@example.org")) {
            fields("json " + path.replaceFirst("\\?.*", "") + " ", get(path));
        }
        fields("json /api/users/{} ", get("/api/users/sip:alice@example.org"));
        fields("json /api/users/{} ", get("/api/users/sip:carol@example.org"));
        String call = get("/api/calls").findPath("id").asText();
        fields("json /api/calls/{} ", get("/api/calls/" + call));
        fields("json /api/calls/{}/trace ", get("/api/calls/" + call + "/trace"));
        String heading =
                ask("GET", "/api/records?format=csv").body().lines().findFirst().orElse("");
        matches("[\\w-]+", heading).forEach(column -> names.add("csv /api/records " + column.group()));
        names.add("users-digest " + get("/api/cluster").findPath("users").asText());
    }

    private void log(String output) throws IOException {
        for (String line : output.substring(0, output.lastIndexOf('\n')).lines().toList()) {
            // A busy machine may cause warnings, whose fields would not be there on the next run.
            if (line.startsWith("{") && line.contains("\"INFO\"")) {
                fields("log ", JSON.readTree(line));
            }
        }
    }

    private void fields(String prefix, JsonNode node) {
        if (node.isArray()) {
            node.forEach(item -> fields(prefix, item));
        }
        node.properties().forEach(field -> {
            names.add(prefix + field.getKey());
            fields(prefix + field.getKey() + ".", field.getValue());
        });
    }

    private JsonNode get(String path) throws Exception {
        return JSON.readTree(ask("GET", path).body());
    }

    private HttpResponse<String> ask(String method, String path) throws Exception {
        return http.send(
                HttpRequest.newBuilder(URI.create(admin + path))
                        .method(method, HttpRequest.BodyPublishers.noBody())
                        .build(),
                HttpResponse.BodyHandlers.ofString(UTF_8));
    }

    private static Stream<MatchResult> matches(String regex, String text) {
        return Pattern.compile(regex).matcher(text).results();
    }
}
