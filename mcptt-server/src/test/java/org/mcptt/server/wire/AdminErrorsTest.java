package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Pins the HTTP status and the exact text of the admin API's errors, because operators' scripts depend on them. */
class AdminErrorsTest {
    private static final String FORWARD_BOB = "PUT /api/users/bob/forwarding";

    @RegisterExtension
    final Site site = new Site();

    private Http api;

    private void start(String adminSettings) {
        api = new Http(site.standAlone("udp://127.0.0.1:0", "admin: {listen: '127.0.0.1:0'" + adminSettings + "}\n")
                .adminAddress()
                .orElseThrow());
    }

    /** Sends a request, and returns the status and the error text of its response. */
    private String error(String request, String body, String... headers) {
        var response = api.ask(request, body, headers);
        assertThat(response.head()).containsIgnoringCase("Content-Type: application/json");
        assertThat(response.json().fieldNames()).toIterable().containsExactly("error");
        return response.status() + " " + response.json().get("error").asText();
    }

    private void assertErrors(Map<String, String> byRequest) {
        byRequest.forEach((request, expected) ->
                assertThat(error(request, "")).as(request).isEqualTo(expected));
    }

    @Test
    void whatDoesNotExistGets404() {
        start("");
        assertErrors(Map.of(
                "GET /api/nothing", "404 there is no such path; /api lists them",
                "GET /console/none.js", "404 the console has no such file",
                "GET /api/calls/abc", "404 there is no call abc",
                "DELETE /api/calls/abc", "404 no call abc is in progress",
                "GET /api/users/nobody", "404 no user has the MCPTT ID sip:nobody@mcptt.example.org",
                "DELETE /api/users/bob/devices/x", "404 sip:bob@mcptt.example.org has no device x"));
    }

    @Test
    void aWrongMethodOrParameterIsNamed() {
        start("");
        assertErrors(
                Map.of(
                        "POST /api/status", "405 this path takes only GET",
                        "GET /api/status?x", "400 this takes no parameters",
                        "GET /api/calls?limt=1", "400 unknown parameter 'limt'; did you mean 'limit'?",
                        "GET /api/users?registered=tru", "400 unknown registered 'tru'; did you mean 'true'?",
                        "GET /api/calls?limit=0", "400 limit is not a whole number from 1 to 10000",
                        "GET /api/why?caller=alice", "400 the parameter callee is missing",
                        "GET /api/users/a%20b@c", "400 'a b@c' is not an MCPTT ID",
                        "GET /api/records?since=yesterday",
                                "400 since is not a time such as 2026-01-31T08:00:00Z, a date, or a duration such as 2h or 7d"));
    }

    @Test
    void aBadForwardingRuleIsExplained() {
        start("");
        Map.of(
                        "{", "400 the body is not JSON",
                        "[]", "400 the body is not a JSON object",
                        "{\"alway\":\"erin\"}", "400 unknown key 'alway'; did you mean 'always'?",
                        "{\"always\":1}", "400 always is not a string",
                        "{\"noAnswerAfter\":\"0s\"}", "400 noAnswerAfter: must be longer than zero",
                        "{\"always\":\"bob\"}", "400 a user cannot forward to themselves",
                        "{\"always\":\"nobody\"}", "404 no user has the MCPTT ID sip:nobody@mcptt.example.org")
                .forEach((body, expected) ->
                        assertThat(error(FORWARD_BOB, body)).as(body).isEqualTo(expected));
        assertThat(error(FORWARD_BOB, " ".repeat(16_385))).isEqualTo("413 the body is longer than 16384 bytes");
        assertThat(error("PUT /api/users/alice/forwarding", "{\"always\":\"bob\"}"))
                .isEqualTo("409 sip:alice@mcptt.example.org lacks the right call-forwarding");
    }

    @Test
    void aBrokenUsersFileGets422() {
        start("");
        site.copy("config/users.yaml", "force-auto-answer", "force-auto-anser");
        assertThat(error("POST /api/reload", "")).startsWith("422 the old users stay in force:\n");
    }

    @Test
    void anotherOriginOrHostGets403() {
        start("");
        assertThat(error("GET /api/users", "", "Origin: null"))
                .isEqualTo("403 a page from another origin may not use this");
        assertThat(error("GET /api/users", "", "Host: other.example.com"))
                .isEqualTo("403 without admin.token, the Host must be localhost or a loopback address");
    }

    @Test
    void aMissingOrWrongTokenGets401() {
        start(", token: test-only-token");
        assertThat(error("GET /api/users", "")).isEqualTo("401 the admin token is needed");
        assertThat(error("GET /api/users", "", "Authorization: Bearer wrong"))
                .isEqualTo("401 the admin token is wrong");
    }

    @Test
    void theSeventeenthConcurrentRequestGets503() {
        start("");
        for (int i = 0; i < 15; i++) {
            startRequestWithoutItsBody();
        }
        Tools.eventually(() -> {
            // The probe below may take the place of an unfinished request, so each try adds one more.
            startRequestWithoutItsBody();
            assertThat(error("GET /api/nothing", "")).isEqualTo("503 16 requests are being served; try again");
        });
    }

    private void startRequestWithoutItsBody() {
        try {
            site.own(new Socket(api.server().getAddress(), api.server().getPort()))
                    .getOutputStream()
                    .write((FORWARD_BOB + " HTTP/1.0\r\nContent-Length: 2\r\n\r\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
