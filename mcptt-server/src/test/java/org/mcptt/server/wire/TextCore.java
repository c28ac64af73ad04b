package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A scripted IMS core with Alice and Bob behind it. It sends SIP as text over UDP, so a test can write its own SDP. */
final class TextCore implements AutoCloseable {
    private final Udp socket = new Udp("127.0.0.1");
    private final String here = "127.0.0.1:" + socket.port();
    private InetSocketAddress server;
    private int requests;

    /** The two messages that carry the server's SDP. */
    record Call(String offerToBob, String answerToAlice) {}

    TextCore() throws IOException {}

    /** The server's {@code sip} section. */
    String section() {
        return """
                sip:
                  listen: ['udp://127.0.0.1:0']
                  identity: sip:mcptt@ims.example.org
                  core: {route: 'sip:%s;lr', trusted: [127.0.0.1]}
                """.formatted(here);
    }

    void register(InetSocketAddress at) throws IOException {
        server = at;
        for (String user : List.of("alice", "bob")) {
            request(
                    "REGISTER",
                    "sip:mcptt@ims.example.org",
                    user,
                    "<sip:" + user + "@ims.example.org>",
                    "Expires: 600\n",
                    "");
            expectMessage("SIP/2.0 200", "Call-ID: " + user);
        }
    }

    Call call(String alicesOffer, String bobsAnswer) throws IOException {
        request("INVITE", "sip:mcptt@ims.example.org", "call", "<sip:mcptt@ims.example.org>", """
                P-Asserted-Identity: <sip:alice@ims.example.org>
                Answer-Mode: Auto
                Content-Type: multipart/mixed;boundary=b
                """, """
                --b
                Content-Type: application/sdp

                %s
                --b
                Content-Type: application/resource-lists+xml

                <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists">
                <list><entry uri="sip:bob@mcptt.example.org"/></list></resource-lists>
                --b
                Content-Type: application/vnd.3gpp.mcptt-info+xml

                <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0">
                <mcptt-Params><session-type>private</session-type></mcptt-Params></mcpttinfo>
                --b--
                """.formatted(
                        alicesOffer));
        String invite = expectMessage("INVITE sip:bob@", "");
        accept(invite, ";tag=bob\nContact: <sip:bob@" + here + ">\nContent-Type: application/sdp", bobsAnswer);
        String answer = expectMessage("SIP/2.0 200", "Call-ID: call");
        request("ACK", find(answer, "^Contact: <(.*?)>"), "call", find(answer, "^To: (.*)"), "", "");
        return new Call(invite, answer);
    }

    /** Has Alice upgrade the call to an emergency call, and returns the 200. */
    String upgrade(Call call, String offer) throws IOException {
        String target = find(call.answerToAlice(), "^Contact: <(.*?)>");
        String to = find(call.answerToAlice(), "^To: (.*)");
        request("INVITE", 2, target, "call", to, "Content-Type: multipart/mixed;boundary=b\n", """
                --b
                Content-Type: application/sdp

                %s
                --b
                Content-Type: application/vnd.3gpp.mcptt-info+xml

                <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
                <emergency-ind type="Normal"><mcpttBoolean>true</mcpttBoolean></emergency-ind>
                <alert-ind type="Normal"><mcpttBoolean>false</mcpttBoolean></alert-ind></mcptt-Params></mcpttinfo>
                --b--
                """.formatted(offer));
        String answer = expectMessage("SIP/2.0 200", "CSeq: 2 INVITE");
        request("ACK", 2, target, "call", to, "", "");
        return answer;
    }

    /** Publishes a setting for Alice, fetches it, and returns the NOTIFY. */
    String fetchSettings() throws IOException {
        String alice = "<sip:alice@ims.example.org>";
        String headers = "P-Asserted-Identity: " + alice + "\nEvent: poc-settings\n";
        request(
                "PUBLISH",
                "sip:mcptt@ims.example.org",
                "publish",
                alice,
                headers + "Content-Type: application/poc-settings+xml\n",
                """
                <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings">
                <entity id="alice"><am-settings><answer-mode>manual</answer-mode></am-settings></entity></poc-settings>
                """);
        expectMessage("SIP/2.0 200", "Call-ID: publish");
        request("SUBSCRIBE", "sip:mcptt@ims.example.org", "fetch", alice, headers + "Expires: 0\n", "");
        return expectMessage("NOTIFY ", "answer-mode");
    }

    /** Answers a request with 200. */
    void accept(String request) throws IOException {
        accept(request, "", "");
    }

    /**
     * Waits for a message that starts with {@code start} and contains {@code holding}. A failure response fails the
     * test.
     */
    String expectMessage(String start, String holding) throws IOException {
        while (true) {
            String message = new String(socket.next(), UTF_8);
            assertThat(message).doesNotContainPattern("^SIP/2.0 [3-6]");
            if (message.startsWith(start) && message.contains(holding)) {
                return message;
            }
        }
    }

    /** Returns the first group of the first match. */
    static String find(String text, String regex) {
        Matcher match = Pattern.compile(regex, Pattern.MULTILINE).matcher(text);
        assertThat(match.find()).as("%s in:%n%s", regex, text).isTrue();
        return match.group(1);
    }

    /** Returns the address that a message's SDP gives for the "audio" or the "application" stream. */
    static InetSocketAddress stream(String message, String kind) {
        return new InetSocketAddress(
                find(message, "^c=IN IP4 (\\S+)"), Integer.parseInt(find(message, "^m=" + kind + " (\\d+)")));
    }

    static String sdp(String rest) {
        return "v=0\no=- 1 1 IN IP4 127.0.0.1\ns=-\nc=IN IP4 127.0.0.1\nt=0 0\n" + rest;
    }

    /** Builds the start of a 200 response, up to the end of its To header. */
    static String success(String request) {
        return Stream.of("Via", "From", "Call-ID", "CSeq", "To")
                .map(name -> find(request, "^(" + name + ": .*)"))
                .collect(Collectors.joining("\n", "SIP/2.0 200 OK\n", ""));
    }

    /** Encodes a message, adding Content-Length and turning each newline into CRLF. */
    static byte[] message(String head, String body) {
        String content = body.replace("\n", "\r\n");
        return ((head + "Content-Length: " + content.length() + "\n\n").replace("\n", "\r\n") + content)
                .getBytes(UTF_8);
    }

    private void accept(String request, String afterTo, String body) throws IOException {
        send(success(request) + afterTo + "\n", body);
    }

    private void request(String method, String uri, String callId, String to, String more, String body)
            throws IOException {
        request(method, 1, uri, callId, to, more, body);
    }

    private void request(String method, int sequence, String uri, String callId, String to, String more, String body)
            throws IOException {
        send("""
                %s %s SIP/2.0
                Via: SIP/2.0/UDP %s;branch=z9hG4bK%d
                Max-Forwards: 70
                From: <sip:alice@ims.example.org>;tag=alice
                To: %s
                Call-ID: %s
                CSeq: %d %s
                Contact: <sip:alice@%s>
                """.formatted(method, uri, here, ++requests, to, callId, sequence, method, here) + more, body);
    }

    private void send(String head, String body) throws IOException {
        socket.send(server, message(head, body));
    }

    @Override
    public void close() {
        socket.close();
    }
}
