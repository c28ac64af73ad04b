package org.mcptt.server.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.server.console.Browser.DOWN;
import static org.mcptt.server.console.Browser.END;
import static org.mcptt.server.console.Browser.ENTER;
import static org.mcptt.server.console.Browser.ESCAPE;
import static org.mcptt.server.console.Browser.HOME;
import static org.mcptt.server.console.Browser.TAB;
import static org.mcptt.server.console.Lab.connect;
import static org.mcptt.server.console.Lab.expect;
import static org.mcptt.server.console.Lab.expectRefusal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.client.McpttClient;
import org.mcptt.client.call.CallOption;
import org.mcptt.server.wire.Ports;
import org.mcptt.server.wire.Tools;

/** Tests the console in headless Chromium, against a real server with real clients. */
class ConsoleTest {
    private static final String ROW = "tbody tr";
    private static final String MESSAGE = ".message pre";
    private static final String MARKUP = "<img src=x onerror=alert(1)><b>Zoë</b> & co";
    private static final String TOKEN = "correct-horse-battery";

    private static Browser browser;

    @TempDir
    Path folder;

    private Lab lab;
    private String console;

    @BeforeAll
    static void startBrowser(@TempDir Path home) throws IOException {
        browser = new Browser(home);
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @AfterEach
    void leave() {
        browser.open("about:blank");
        browser.errorsAndWarnings();
        if (lab != null) {
            lab.close();
        }
    }

    @Test
    void aCallIsSeenLiveWithItsLadderAndARefusalIsExplained() throws IOException {
        start(Lab.USERS, "");
        McpttClient alice = lab.register("alice");
        McpttClient bob = lab.register("bob");
        lab.register("carol");
        browser.open(console + "#/calls");
        browser.expectText("main", "No call is in progress");

        connect(alice, bob, CallOption.AUTO);
        alice.release();
        expect(bob, "floor-idle");
        bob.press();
        browser.expectText(ROW, "alice → bob", "Connected");
        // Silence ends a turn after 4 s, which a busy machine can miss.
        Tools.eventually(() -> {
            if (browser.texts("td.floor").contains("Idle")) {
                bob.press();
            }
            assertThat(browser.texts(".talker")).containsExactly("bob");
        });

        browser.click(ROW + " a", "alice");
        browser.expectText(".lanes", "alice", "Server", "bob");
        browser.expectText(".ladder", "Floor Request from bob to Server");
        assertThat(String.join("\n", browser.texts(".rung")))
                .containsSubsequence(
                        "INVITE from alice to Server",
                        "INVITE from Server to bob",
                        "200 OK from bob to Server",
                        "200 OK from Server to alice",
                        "Floor Release from alice to Server");
        assertThat(arrowsAsDrawn("INVITE")).containsExactly("alice > Server", "Server > bob");
        assertThat(arrowsAsDrawn("200 OK")).containsExactly("Server < bob", "alice < Server");
        browser.click(".rung", "INVITEfrom Server to bob");
        browser.expectText(MESSAGE, "INVITE sip:", "Answer-Mode: Auto", "<mcpttinfo");

        browser.run("getSelection().selectAllChildren(document.querySelector('.message mark'))");
        alice.hangup();
        expect(alice, "ended");
        browser.expectText("h1", "Ended");
        browser.expectText(".rung", "BYE from Server to bob");
        assertThat(browser.run("return getSelection().toString()").asText()).startsWith("Answer-Mode: Auto");
        assertThat(browser.focused()).containsSubsequence("INVITE", "from Server to bob");

        browser.click("button", "Download pcap");
        String id = browser.run("return location.hash.match(/calls.(\\w+)/)[1]").asText();
        byte[] capture = Files.readAllBytes(browser.expectDownload("call-" + id + ".pcap"));
        assertThat(HexFormat.of().formatHex(capture, 0, 4)).isIn("a1b2c3d4", "d4c3b2a1");

        assertThat(expectRefusal(alice, "carol")).isEqualTo("403/159");
        browser.click("nav a", "History");
        browser.expectCount(ROW, 2);
        browser.type("/carol");
        browser.expectCount(ROW, 1);
        browser.expectText(ROW, "alice → carol", "Refused", "403/159");
        browser.click("button", "Export CSV");
        assertThat(Files.readString(browser.expectDownload("calls.csv")))
                .contains("403/159")
                .doesNotContain("bob");
        browser.click(ROW + " a", "carol");
        browser.expectText(MESSAGE + " mark", "Warning:", "159");
        browser.click("a", "Run the why check");
        browser.expectText(".verdict", "Refused", "403/159");
        browser.expectCount(".checks .failed", 1);
        browser.expectText(".checks .passed", "Passed");
        browser.expectText("main p", "The call at", "got the same answer");

        connect(alice, bob, CallOption.AUTO);
        browser.expectText(".verdict", "Refused", "486/124");
        browser.expectText("main p", "The call at", "got another answer", "403/159");
        assertQuiet();
    }

    @Test
    void theWhyCheckOfARefusedCallAsksForTheSameMode() throws IOException {
        start(Lab.USERS, "");
        lab.register("erin");
        assertThat(expectRefusal(lab.register("bob"), "erin", CallOption.FORCE)).isEqualTo("403/143");
        browser.open(console);
        browser.click("a", "Why?");
        browser.expectText(".verdict", "Refused", "403/143");

        browser.tabTo("Mode asked for");
        browser.type(HOME);
        browser.tabTo("Check");
        browser.type(ENTER);
        browser.expectText(".verdict", "Allowed", "erin");
        browser.reload();
        browser.expectText(".facts", "Callee erin", "Device urn:uuid:", "Mode", "Manual");
        assertQuiet();
    }

    @Test
    void anEmergencyIsOnTopAndTheKeyboardAloneEndsItAndManagesAUser() throws IOException {
        start(Lab.USERS, "");
        McpttClient alice = lab.register("alice");
        McpttClient bob = lab.register("bob");
        connect(alice, bob, CallOption.AUTO, CallOption.EMERGENCY);
        browser.open(console);
        browser.expectText("#banners", "1 emergency call in progress");
        assertThat(browser.texts("main section").get(0)).containsSubsequence("Emergency calls", "alice → bob");

        browser.tabTo("alice → bob");
        browser.type(ENTER);
        browser.expectText(MESSAGE, "INVITE sip:");
        browser.expectText(".rung:nth-child(6)", "from");
        browser.type("/" + END);
        browser.expectText(".rung:nth-child(n+6)[aria-selected=true]:focus", "from");
        browser.type(HOME + DOWN);
        browser.expectText(".rung:nth-child(2)[aria-selected=true]:focus", "from");

        browser.type("2");
        browser.expectText(ROW, "End call");
        browser.tabTo("End call");
        browser.type(ENTER);
        browser.expectText("dialog", "End this emergency call?");
        browser.type(ESCAPE);
        browser.expectCount("dialog", 0);
        assertThat(lab.calls()).isOne();
        browser.type(ENTER + TAB + ENTER);
        expect(alice, "ended");
        expect(bob, "ended");

        browser.type("4");
        browser.expectText("h1", "Users");
        browser.type("/bob");
        browser.expectCount(ROW, 1);
        browser.tabTo("bob");
        browser.type(ENTER);
        browser.expectText("h1", "bob", "Registered");
        browser.tabTo("Sign off");
        browser.type(ENTER + TAB + ENTER);
        browser.expectText("h1", "bob", "Not registered");
        browser.tabTo("Not reachable");
        browser.type("erin" + ENTER);
        browser.expectText("#toast", "saved");
        browser.type(ESCAPE + "4");
        browser.expectText(ROW, "bob", "Not reachable → erin");
        assertQuiet();
    }

    @Test
    void aViewIsNeverDrawnFromTheDataOfTheViewBefore() throws IOException {
        start(Lab.USERS, "");
        browser.open(console + "#/users/bob");
        browser.expectText("h1", "bob", "Not registered");

        leaveAndRedrawAtOnce("#/users");
        browser.expectText(ROW, "alice");
        leaveAndRedrawAtOnce("#/aliases");
        browser.expectText(ROW, "medic1");
        leaveAndRedrawAtOnce("#/");
        browser.expectText("main", "None on record yet");
        assertQuiet();
    }

    @Test
    void aMemberShowsTheOthersAndTheirCalls(@TempDir Path otherFolder) throws IOException {
        String here = "127.0.0.1:" + Ports.free("127.0.0.1");
        String there = "127.0.0.1:" + Ports.free("127.0.0.1");
        String cluster = "cluster: {listen: '%s', members: ['%s', '%s'], secret: shared-by-all-members}";
        lab = new Lab(folder, Lab.USERS, "", cluster.formatted(here, here, there));
        console = lab.console();
        browser.open(console);
        browser.expectText(ROW, here, "this one", "Serving");
        browser.expectText(ROW, there, "Missing");

        try (Lab other = new Lab(otherFolder, Lab.USERS, "", cluster.formatted(there, here, there))) {
            browser.expectText(ROW, there, "Serving");
            connect(other.register("alice"), other.register("bob"), CallOption.AUTO, CallOption.NO_FLOOR);
            browser.expectText(".tile", "Live calls", "1", "0 on this member");
            browser.expectText(ROW, "alice → bob", there);
            assertQuiet();
        }
    }

    @Test
    void usersComeInPagesAndMarkupStaysText() throws IOException {
        Path users = Files.writeString(
                folder.resolve("users.yaml"),
                IntStream.range(100, 160)
                        .mapToObj(n ->
                                "  - {id: 'sip:u%d@mcptt.example.org', public-identities: ['sip:u%d@ims.example.org'], name: '%s'}\n"
                                        .formatted(n, n, n == 159 ? MARKUP : "Unit " + n))
                        .collect(Collectors.joining("", "users:\n", "")));
        start(users, "");
        browser.open(console + "#/users");
        browser.expectCount(ROW, 50);
        browser.click("a", "Next");
        browser.expectText("footer", "51–60 of 60");
        browser.expectText(ROW, "u159", MARKUP);
        browser.click(ROW + " a", "u159");
        browser.expectText("h1", MARKUP);
        browser.expectCount("main img, h1 b", 0);
        assertQuiet();

        browser.open(console + "#/users/%3Cimg%20src=x%3E");
        browser.expectText(".notice", "<img src=x>");
        browser.expectCount("main img", 0);
    }

    @Test
    void theTokenIsAskedForOnceAndGoesWithDownloads() throws IOException {
        start(Lab.USERS, ", token: " + TOKEN);
        assertThat(expectRefusal(lab.register("dave"), "bob")).isEqualTo("403/107");
        browser.open(console + "#/history");
        browser.expectText("dialog", "admin token");
        assertThat(browser.texts("main")).containsExactly("");
        browser.type("not-the-token" + ENTER);
        browser.expectText("dialog", "refused that token");
        browser.type(TOKEN + ENTER);
        browser.expectText(ROW, "dave → bob");

        browser.reload();
        browser.expectText(ROW, "dave → bob");
        browser.click("button", "Export JSON");
        JsonNode records =
                ChromeDriver.JSON.readTree(browser.expectDownload("calls.json").toFile());
        assertThat(records.findValuesAsText("status")).containsExactly("403/107");
        assertThat(browser.requests()).isNotEmpty().noneMatch(address -> address.contains(TOKEN));

        browser.click("button", "Sign out");
        browser.expectText("dialog", "admin token");
        assertThat(browser.errorsAndWarnings()).isNotEmpty().allMatch(complaint -> complaint.contains("401"));
    }

    @Test
    void aPausedViewStillTellsOfDrainingAndOfALostServer() throws IOException {
        start(Lab.USERS, "");
        browser.open(console + "#/aliases");
        browser.expectText(ROW, "medic1", "Nobody");
        browser.type("p");
        lab.register("bob").activateAlias("medic1@fa.example.org");
        browser.run("return fetch('api/drain', {method: 'POST'})");
        browser.expectText("#banners", "draining", "Paused");
        browser.expectText(ROW, "medic1", "Nobody");
        browser.type("p");
        browser.expectText(ROW, "medic1", "bob");
        lab.close();
        browser.expectText("#banners", "unreachable");
        browser.expectText(".stale " + ROW, "medic1");
    }

    @Test
    void aPageFromAnotherOriginCanNeitherReadNorChangeAnything() throws IOException {
        start(Lab.USERS, "");
        McpttClient alice = lab.register("alice");
        McpttClient bob = lab.register("bob");
        String attempts = """
                const [base] = arguments;
                const read = (path, options) => fetch(base + path, options).then(r => r.text(), () => '');
                const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), {name: 'sink'}));
                const form = Object.assign(document.createElement('form'),
                    {method: 'POST', action: base + 'api/drain', target: 'sink'});
                const submitted = new Promise(done => frame.onload = done);
                document.body.appendChild(form).submit();
                return Promise.all([
                    read('api/users'),
                    read('metrics'),
                    read('api/users/bob/devices/sip:bob@ims.example.org', {method: 'DELETE'}),
                    read('api/drain', {method: 'POST', mode: 'no-cors'}),
                    submitted.then(() => ''),
                ]).then(texts => texts.join(''));
                """;
        try (OtherSite other = new OtherSite()) {
            browser.open(other.address());
        }
        assertThat(browser.run(attempts, console).asText()).isEmpty();
        // Neither drained nor signed off.
        connect(alice, bob, CallOption.AUTO);

        // The other site cannot frame the console either, which would allow clickjacking.
        browser.run(
                "document.body.append(Object.assign(document.createElement('iframe'), {src: arguments[0]}))", console);
        Tools.eventually(() -> assertThat(browser.errorsAndWarnings())
                .anyMatch(complaint -> complaint.contains("frame-ancestors") || complaint.contains("X-Frame-Options")));

        // The same requests do work from the console's own origin.
        browser.open(console);
        browser.run("return fetch('api/drain', {method: 'POST', mode: 'no-cors'})");
        browser.run("return fetch('api/users/bob/devices/sip:bob@ims.example.org', {method: 'DELETE'})");
        expect(alice, "ended");
        assertThat(expectRefusal(alice, "erin")).isEqualTo("503");
    }

    private void start(Path users, String moreAdmin) throws IOException {
        lab = new Lab(folder, users, moreAdmin);
        console = lab.console();
    }

    /** Pause redraws before the browser announces the new address, as the end of a poll may. */
    private static void leaveAndRedrawAtOnce(String address) {
        browser.run(
                "location.hash = arguments[0]; document.querySelector('button[aria-keyshortcuts=p]').click()", address);
    }

    /** Reads the arrows from their positions on the screen: the lane at each end, and the side of the arrowhead. */
    private static List<String> arrowsAsDrawn(String label) {
        return browser.run("""
                const middle = box => (box.left + box.right) / 2;
                const laneAt = x => [...document.querySelectorAll('.lanes b')]
                    .find(lane => Math.abs(middle(lane.getBoundingClientRect()) - x) < 2)?.innerText;
                return [...document.querySelectorAll('.arrow')].filter(a => a.innerText === arguments[0]).map(arrow => {
                    const {left, right} = arrow.getBoundingClientRect();
                    const head = getComputedStyle(arrow, '::after').left === '0px' ? '<' : '>';
                    return `${laneAt(left)} ${head} ${laneAt(right)}`;
                });
                """, label)
                .valueStream()
                .map(JsonNode::asText)
                .distinct()
                .toList();
    }

    private void assertQuiet() {
        assertThat(browser.errorsAndWarnings()).isEmpty();
        assertThat(browser.requests()).isNotEmpty().allMatch(address -> address.startsWith(console));
    }
}
