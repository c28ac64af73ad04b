package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mcptt.client.call.CallOption;
import org.mcptt.server.Server;
import org.mcptt.server.cli.Commands;
import org.mcptt.server.config.Config;
import org.mcptt.server.config.OperationsSettings;

class AdminTest {
    private static final String ALICE = "sip:alice@mcptt.example.org";
    private static final String BOB = "sip:bob@mcptt.example.org";

    @RegisterExtension
    final Site site = new Site();

    private Server server;
    private Http api;

    private void start(String admin, String more) {
        server = site.standAlone("udp://127.0.0.1:0", "admin: {listen: '127.0.0.1:0'" + admin + "}\n" + more);
        api = new Http(server.adminAddress().orElseThrow());
        Path file = site.folder().resolve("server.yaml");
        Tools.write(
                file,
                Tools.read(file)
                        .replace(
                                "listen: '127.0.0.1:0'",
                                "listen: '127.0.0.1:" + api.server().getPort() + "'"));
    }

    private Phone phone(String name) {
        return site.phone(name, Site.hop(server));
    }

    /** Runs an admin command, and returns its exit code and output. */
    private String admin(String words) {
        return Commands.run(Stream.concat(
                        Stream.of(
                                "admin",
                                "--config",
                                site.folder().resolve("server.yaml").toString()),
                        Stream.of(words.split(" ", -1)))
                .toArray(String[]::new));
    }

    /** Every key of the value is in the schema, and the other way round, at every depth. */
    private static void assertFits(JsonNode value, JsonNode given, JsonNode description) {
        JsonNode schema =
                given.has("$ref") ? description.at(given.get("$ref").asText().substring(1)) : given;
        if (schema.has("content")) {
            assertFits(value, schema.at("/content/application~1json/schema"), description);
        } else if (schema.has("items")) {
            assertThat(value.isArray()).isTrue();
            value.forEach(item -> assertFits(item, schema.get("items"), description));
        } else if (schema.has("properties")) {
            assertThat(value.propertyStream().map(Map.Entry::getKey))
                    .containsExactlyInAnyOrderElementsOf(schema.get("properties")
                            .propertyStream()
                            .map(Map.Entry::getKey)
                            .toList());
            value.properties()
                    .forEach(entry -> assertFits(
                            entry.getValue(), schema.get("properties").get(entry.getKey()), description));
        } else if (schema.has("enum")) {
            assertThat(schema.get("enum")).contains(value);
        } else if (schema.has("type") && !value.isNull()) {
            assertThat(value.getNodeType().toString())
                    .isEqualToIgnoringCase(schema.get("type").asText().replace("integer", "number"));
        }
    }

    @Test
    void aCallIsSeenLiveEndedAndFoundAgainWithItsMessagesAndEveryAnswerFitsTheDescription() throws IOException {
        start("", "");
        Phone alice = phone("alice");
        Phone bob = phone("bob");
        phone("carol");
        assertThat(alice.expectRefusal("carol")).isEqualTo("403/159");
        alice.callWithManualAnswer(bob);
        alice.talkAndRelease(bob, 440);
        bob.talkTo(alice, 700);
        JsonNode live = api.get("/api/calls").get(0);
        String id = live.get("id").asText();
        assertThat(live.get("floorHolder").asText()).isEqualTo(BOB);
        assertThat(admin("calls")).contains(id, "connected");

        JsonNode description = api.get("/api");
        description.get("paths").properties().stream()
                .filter(path ->
                        path.getValue().at("/get/responses/200").toString().contains("#/components"))
                .forEach(path -> assertFits(
                        api.get(path.getKey()
                                .replace("{call}", id)
                                .replace("{user}", "bob")
                                .replace("/why", "/why?caller=alice&callee=carol")),
                        path.getValue().at("/get/responses/200"),
                        description));

        assertThat(admin("end " + id)).startsWith("0 ended");
        bob.expect("ended");
        JsonNode record = api.get("/api/records?user=bob").get(0);
        assertThat(Stream.of("/outcome", "/reason", "/mode", "/floorTurns", "/fromCaller/packets", "/fromCallee/lost")
                        .map(key -> record.at(key).asText()))
                .containsExactly("ended", "the operator ended it", "manual", "2", "5", "0");
        assertThat(api.ask("GET /api/records?outcome=refused&format=csv").body().lines())
                .hasSize(2)
                .last()
                .asString()
                .contains(ALICE, ",403/159,");
        assertThat(api.get("/api/status").at("/outcomes/refused").asInt()).isOne();

        JsonNode trace = api.get("/api/calls/" + id + "/trace");
        assertThat(trace.get("messages")
                        .valueStream()
                        .map(message -> message.get("party")
                                + (message.get("sent").asBoolean() ? "<" : ">")
                                + message.get("label").asText()))
                .containsSubsequence(
                        "0>INVITE",
                        "1<INVITE",
                        "1>180 Ringing",
                        "0<180 Ringing",
                        "0<Floor Granted",
                        "0>Floor Release",
                        "1>Floor Request",
                        "0<Floor Taken",
                        "0<BYE");
        assertThat(trace.toString()).contains("Authorization: Digest xxx").doesNotContain("response=");

        Path pcap = site.folder().resolve("call.pcap");
        assertThat(admin("call " + id + " --pcap " + pcap)).contains("<-- server  Floor Granted");
        // By content first: a free port may be one that tshark takes for another protocol's.
        String decoded = Tools.run(
                        site.folder(),
                        List.of(
                                Tools.require("tshark", "tshark"),
                                "-n",
                                "-o",
                                "udp.try_heuristic_first:TRUE",
                                "-r",
                                pcap.toString()))
                .output();
        assertThat(decoded).contains("Request: INVITE", "Floor Granted").doesNotContain("Malformed");
    }

    @Test
    void everyMetricIsInTheManualAndNoneNamesAUser() {
        start("", "");
        phone("dave").expectRefusal("bob");
        Tools.eventually(() -> assertThat(api.ask("GET /metrics").body())
                .contains(
                        "mcptt_refusals_total{status=\"403/107\"} 1",
                        "mcptt_calls_total{outcome=\"refused\"} 1",
                        "mcptt_users_registered 1")
                .doesNotContain("dave"));
        String manual = Tools.read(Tools.HOME.resolve("docs/operations.md"));
        assertThat(api.ask("GET /metrics")
                        .body()
                        .lines()
                        .filter(line -> line.startsWith("# TYPE "))
                        .map(line -> line.split(" ", -1)[2].replaceAll("_seconds_max$", "_seconds")))
                .isNotEmpty()
                .allSatisfy(name ->
                        assertThat(manual.contains("`" + name + "`")).as(name).isTrue());
    }

    @Test
    void theOperatorAsksWhyForwardsSignsOffDrainsAndBacksUp() {
        start("", "traces: {megabytes: 0}");
        Phone alice = phone("alice");
        Phone bob = phone("bob");
        assertThat(admin("why alice bob auto"))
                .startsWith("0 ")
                .contains("passed  the caller may ask for that mode", "mode: automatic (the caller asked for it)");
        assertThat(admin("why bob ALICE force")).contains("failed  the caller may force", "refused 403/143");
        assertThat(admin("forward alice --always bob")).isEqualTo("2 " + ALICE + " lacks the right call-forwarding");
        assertThat(admin("forward bob --always erin")).contains("always", "sip:erin@");
        assertThat(admin("why alice bob")).contains("redirected 480/175");
        assertThat(admin("forward bob --reset")).isEqualTo("0 no forwarding");

        assertThat(admin("drain")).startsWith("0 draining");
        assertThat(api.ask("GET /ready", "").status()).isEqualTo(503);
        assertThat(alice.expectRefusal("bob")).isEqualTo("503");
        assertThat(admin("why alice bob")).contains("failed  the server is not draining");
        admin("resume");
        api.get("/ready");

        alice.callWithManualAnswer(bob);
        assertThat(api.get("/api/calls/" + api.get("/api/calls").at("/0/id").asText() + "/trace")
                        .get("messages"))
                .isEmpty();
        assertThat(admin("backup " + site.folder().resolve("backup.db"))).startsWith("0 wrote");
        assertThat(admin("sign-off bob sip:bob@ims.example.org")).startsWith("0 ");
        alice.expect("ended cause=remote-hangup");
        assertThat(admin("users --registered")).contains(ALICE).doesNotContain(BOB);
        assertThat(admin("restore " + site.folder().resolve("backup.db")))
                .startsWith("2 ")
                .endsWith("stop the server first");

        alice.close();
        bob.close();
        server.close();
        assertThat(admin("status")).startsWith("1 no answer from http://127.0.0.1:");
        assertThat(admin("restore " + site.folder().resolve("backup.db"))).startsWith("0 restored");
        start("", "");
        assertThat(admin("users --registered")).contains(ALICE, BOB);
    }

    @Test
    void aSavedFileReplacesOnlyOneOfItsKind() throws IOException {
        start("", "");
        phone("dave").expectRefusal("bob");
        Tools.eventually(() -> assertThat(api.get("/api/records")).isNotEmpty());
        String pcap = "call " + api.get("/api/records").at("/0/id").asText() + " --pcap ";
        Path folder = site.folder();
        Path store =
                OperationsSettings.read(folder.resolve("server.yaml")).store().value();
        for (String save : List.of("backup " + folder.resolve("b"), pcap + folder.resolve("p"))) {
            assertThat(List.of(admin(save), admin(save))).allMatch(answer -> answer.startsWith("0 "));
        }
        assertThat(admin("backup " + store)).startsWith("2 ").contains("is a server's store");
        assertThat(admin("backup " + store + "-wal")).startsWith("2 ").contains("is not a backup");
        assertThat(admin("backup " + folder)).startsWith("2 ").contains("is a folder");
        assertThat(admin("backup " + folder.resolve("p"))).startsWith("2 ").contains("is not a backup");
        assertThat(admin(pcap + folder.resolve("b"))).startsWith("2 ").contains("is not a pcap file");
    }

    @Test
    void aBrokenFileLeavesTheOldUsersAndSaysWhy() {
        start("", "");
        site.copy("config/users.yaml", "force-auto-answer", "force-auto-anser", "sip:dave@mcptt", "sip:david@mcptt");
        assertThat(admin("reload")).startsWith("2 the old users stay").contains("users.yaml:", "force-auto-answer");
        assertThat(admin("status")).contains("the last reload failed");
        api.get("/api/users/dave");
        site.copy("config/users.yaml", "sip:dave@mcptt", "sip:david@mcptt");
        assertThat(admin("reload")).startsWith("0 reloaded");
        api.get("/api/users/david");
        assertThat(api.get("/api/status").get("problems")).isEmpty();
    }

    @Test
    void aBadRequestGetsA4xxWithItsReason() {
        start("", "");
        Map.of(
                        "GET /api/nothing", "404 /api lists them",
                        "POST /api/status", "405 only GET",
                        "GET /api/users/nobody", "404 sip:nobody@",
                        "GET /api/users/a%20b", "400 not an MCPTT ID",
                        "GET /api/records?outcom=x", "400 outcome",
                        "GET /api/records?since=yesterday", "400 not a time",
                        "GET /api/calls?limit=-1", "400 whole number",
                        "GET /api/why?caller=alice", "400 callee is missing",
                        "PUT /api/users/bob/forwarding", "400 not JSON",
                        "GET /console/..%2Flogback.xml", "404 no such file")
                .forEach((request, expected) -> {
                    Http.Answer answer = api.ask(request, request.startsWith("PUT") ? "{\"always\":" : "");
                    assertThat(answer.status()).as(request).isEqualTo(Integer.parseInt(expected.substring(0, 3)));
                    assertThat(answer.json().get("error").asText()).contains(expected.substring(4));
                });
    }

    @Test
    void anotherOriginOrAnotherHostNameIsTurnedAway() {
        start("", "");
        for (String header : List.of(
                "Origin: http://127.0.0.1:1",
                "Origin: null",
                "Sec-Fetch-Site: same-site",
                "Host: rebound.example.com")) {
            assertThat(api.ask("POST /api/drain", "", header).status())
                    .as(header)
                    .isEqualTo(403);
            assertThat(api.ask("GET /api/users", "", header).status())
                    .as(header)
                    .isEqualTo(403);
        }
        assertThat(api.ask("GET /ready").head()).doesNotContainIgnoringCase("access-control");
    }

    @Test
    void aTokenIsDemandedBeyondLoopbackAndWorksOverTls() throws Exception {
        Path open = site.configuration("sip: {listen: ['udp://127.0.0.1:0']}\nadmin: {listen: '0.0.0.0:0'}");
        assertThatThrownBy(() -> Config.read(open)).hasMessageContaining("unless admin.token is given");
        start(", token: test-only-token", "");
        assertThat(Stream.of("X: none", "Authorization: Bearer wrong", "Authorization: Bearer test-only-token")
                        .map(header -> api.ask("GET /metrics", "", header).status()))
                .containsExactly(401, 401, 200);
        api.get("/health");
        server.close();
        start(
                ", token: test-only-token, tls: "
                        + Certificates.OTHER.section(site).replaceAll(", authorities.*", "}"),
                "");
        assertThat(admin("status")).startsWith("0 ").contains("mcptt.example.org");
        assertThat(admin("status --url https://127.0.0.1:" + api.server().getPort()))
                .as("a certificate that nobody vouches for")
                .startsWith("1 no answer");
    }

    @Test
    void asShippedTheLastPortsAreKeptForAnEmergency() {
        int first = Ports.free(12);
        start("", "media: {ports: " + first + "-" + (first + 11) + "}");
        phone("bob").callWithManualAnswer(phone("carol"));
        Phone alice = phone("alice");
        Phone erin = phone("erin");
        assertThat(alice.expectRefusal("erin")).isEqualTo("503");
        alice.callWithManualAnswer(erin, CallOption.EMERGENCY);
    }
}
