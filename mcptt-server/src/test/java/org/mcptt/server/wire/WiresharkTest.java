package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.capture.PcapWriter;
import org.mcptt.floor.packet.FloorCodec;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.server.Server;

/** Checks the packets on our clients' sockets with tshark and with the standards' XML schemas. */
class WiresharkTest {
    private static final String FLOOR = "rtcp.app_data.mcptt.";

    @RegisterExtension
    final Site site = new Site();

    private final List<Packet> capture = new CopyOnWriteArrayList<>();
    private Server server;

    @Test
    void aCallsSipSpeechAndAllTenFloorMessagesDecodeWithNoMark() throws IOException {
        Tools.require("tshark", "tshark");
        makeCalls();

        List<Map<String, String>> frames = decode(
                "frame.protocols",
                "_ws.malformed",
                "_ws.expert",
                "sip.Method",
                "sip.Status-Code",
                "sdp.media",
                "rtp.p_type",
                "rtcp.app.name",
                "rtcp.app.subtype",
                "rtcp.mcptt.granted_partys_id",
                FLOOR + "priority",
                FLOOR + "duration",
                FLOOR + "queue_pos_inf",
                FLOOR + "msg_type",
                FLOOR + "rej_cause",
                FLOOR + "rej_cause.floor_deny",
                FLOOR + "rej_cause.floor_revoke");

        assertThat(frames).hasSameSizeAs(capture);
        assertThat(frames).filteredOn(WiresharkTest::isMarked).isEmpty();
        assertThat(values(frames, "frame.protocols")).allMatch(layers -> layers.matches(".*:udp:(sip|rtp|rtcp)(:.*)?"));
        assertThat(values(frames, "frame.protocols")).anyMatch(layers -> layers.matches(".*multipart:sdp:xml.*"));
        assertThat(values(frames, "sip.Method")).contains("REGISTER", "PUBLISH", "INVITE", "ACK", "CANCEL", "BYE");
        assertThat(values(frames, "sip.Status-Code")).contains("180", "200", "401", "403", "487");
        assertThat(values(frames, "sdp.media"))
                .allMatch(media -> media.matches("audio \\d+ RTP/AVP .*,application \\d+ udp MCPTT"));
        assertThat(values(frames, "rtp.p_type")).contains("0");

        assertThat(values(frames, "rtcp.app.name")).containsOnly("MCPT");
        assertThat(values(frames, "rtcp.app.subtype").stream().map(subtype -> Integer.parseInt(subtype) & 15))
                .containsOnly(0, 1, 2, 3, 4, 5, 6, 8, 9, 10);
        assertThat(values(ofType(frames, 0), FLOOR + "priority")).contains("9");
        assertThat(values(ofType(frames, 1), FLOOR + "duration")).contains("25");
        assertThat(values(ofType(frames, 2), "rtcp.mcptt.granted_partys_id"))
                .containsOnly("sip:alice@mcptt.example.org", "sip:bob@mcptt.example.org");
        // tshark 4.0 puts the cause of a Floor Deny that asks for an acknowledgement in the general field.
        assertThat(ofType(frames, 3))
                .extracting(frame -> frame.getOrDefault(FLOOR + "rej_cause.floor_deny", frame.get(FLOOR + "rej_cause")))
                .containsOnly("1");
        assertThat(values(ofType(frames, 6), FLOOR + "rej_cause.floor_revoke")).containsOnly("4");
        assertThat(values(ofType(frames, 9), FLOOR + "queue_pos_inf")).containsOnly("1");
        assertThat(values(ofType(frames, 10), FLOOR + "msg_type")).isNotEmpty();
    }

    @Test
    void aCorruptPacketIsMarkedAndASoundOneIsNotEvenOnTraceroutesPorts() throws IOException {
        Tools.require("tshark", "tshark");
        // A Floor Request with priority 5, and the same with a priority field that runs past the packet's end.
        for (String hex : List.of("80cc0003111111114d43505400020500", "80cc0003111111114d43505406200500")) {
            capture.add(floorPacket(
                    Udp.at("127.0.0.1", 33440),
                    Udp.at("127.0.0.1", 33442),
                    HexFormat.of().parseHex(hex)));
        }

        assertThat(decode("_ws.malformed", "_ws.expert"))
                .extracting(WiresharkTest::isMarked)
                .containsExactly(false, true);
    }

    @Test
    @Tag("reference")
    void everyXmlBodyOfServerAndClientIsValid() throws Exception {
        Schemas schemas = new Schemas();
        makeCalls();
        // With a second device, the server's 200 to a PUBLISH has a body.
        site.phone(client("alice"));
        site.phone(client("alice").clientId("urn:uuid:" + new UUID(0, 2)));
        List<String> messages = new ArrayList<>(List.of(aNotification()));
        capture.stream()
                .filter(packet -> packet.kind() == Packet.Kind.SIP)
                .forEach(packet -> messages.add(new String(packet.octets(), UTF_8)));

        String bodies = schemas.assertValid(messages);

        assertThat(bodies)
                .contains(
                        "<resource-lists",
                        "<poc-settings",
                        "mcptt-calling-user-id",
                        "mcptt-client-id",
                        "multiple-devices-ind");
        String spoilt = messages.get(0).replace("<entity ", "<entity><bad/></entity><entity ");
        assertThatThrownBy(() -> schemas.assertValid(List.of(spoilt))).hasMessageContaining("cvc-");
    }

    @Test
    void whatTheServicesSendDecodesWithNoMark() throws IOException {
        Tools.require("tshark", "tshark");
        Trace trace = Trace.ofTheServices(site);
        for (String message : trace.fromServer()) {
            capture.add(new Packet(
                    Instant.now(),
                    Packet.Kind.SIP,
                    true,
                    Udp.at("127.0.0.1", 5060),
                    Udp.at("127.0.0.1", 5070),
                    message.getBytes(UTF_8)));
        }
        trace.sessionControl()
                .forEach(octets ->
                        capture.add(floorPacket(Udp.at("127.0.0.2", 40000), Udp.at("127.0.0.2", 40002), octets)));

        List<Map<String, String>> frames = decode(
                "frame.protocols",
                "_ws.malformed",
                "_ws.expert",
                "sip.Method",
                "sip.Status-Code",
                "rtcp.app.name",
                "rtcp.app.subtype",
                "rtcp.length_check");

        assertThat(frames).hasSameSizeAs(capture);
        assertThat(frames).filteredOn(WiresharkTest::isMarked).isEmpty();
        assertThat(values(frames, "frame.protocols")).allMatch(layers -> layers.matches(".*:udp:(sip|rtcp)(:.*)?"));
        assertThat(values(frames, "sip.Method"))
                .contains("INVITE", "MESSAGE", "SUBSCRIBE", "NOTIFY", "INFO", "CANCEL", "BYE");
        assertThat(values(frames, "sip.Status-Code")).contains("181", "183", "300", "403", "423", "480");
        assertThat(values(frames, "rtcp.app.name")).containsOnly("MCPC");
        // Connect and Disconnect. tshark 4.0 reads no further into them; mcpc-peer does.
        assertThat(values(frames, "rtcp.app.subtype")).containsOnly("16", "17");
        assertThat(values(frames, "rtcp.length_check")).singleElement().isIn("1", "True");
    }

    @Test
    @Tag("reference")
    void everyXmlBodyOfTheServicesIsValid() throws Exception {
        Schemas schemas = new Schemas();
        Trace trace = Trace.ofTheServices(site);

        assertThat(schemas.assertValid(trace.fromServer()))
                .contains(
                        "emergency-ind",
                        "alert-ind",
                        "first-to-answer",
                        "release-reason",
                        "called-functional-alias-URI")
                .contains("call-transfer-ind", "replaces-header-value", "transfer-call-outcome", "forwarding-target-id")
                .contains("forwarding-call-outcome", "time-of-request", "notify-remote-user");
        assertThat(schemas.assertValid(trace.fromSipp())).contains("forwarding-immediate-list", "<resource-lists");
    }

    /** Uses a scripted core, because our client does not subscribe to settings. */
    private String aNotification() throws IOException {
        TextCore core = site.own(new TextCore());
        core.register(
                Site.address(site.start(site.configuration(core.section() + "media: {ports: any}\ndata: second"))));
        return core.fetchSettings();
    }

    private ClientBuilder client(String user) {
        return Phone.of(user, Site.hop(server)).tap(capture::add);
    }

    private void makeCalls() throws IOException {
        server = site.standAlone("udp://127.0.0.1:0", "floor: {acknowledgements: true, max-talk: 25s}");
        Phone alice = site.phone(client("alice"));
        Phone bob = site.phone(client("bob").queueing(true));
        assertThat(bob.expectRefusal("alice", CallOption.FORCE)).isEqualTo("403/143");
        alice.callAndExpectRinging(bob, CallOption.MANUAL);
        alice.client.hangup();
        bob.expect("ended");
        Site.assertHoldsNothing(server);

        alice.callWithManualAnswer(bob, CallOption.MANUAL);
        Audio word = alice.talkTo(bob, 440);
        bob.client.press();
        bob.expect("floor-queued");
        askQueuePositionFor(bob);
        bob.expect("floor-queued");
        alice.client.release();
        bob.expect("floor-granted");
        bob.expectHeard(word);
        alice.expect("floor-taken bob");
        bob.talkTo(alice, 700);

        alice.client.press();
        alice.expect("floor-denied");
        alice.client.press(9);
        bob.expect("floor-revoked");
        alice.expect("floor-granted");
        alice.client.release();
        bob.expect("floor-idle");
        alice.hangUp(bob);
        Site.assertHoldsNothing(server);
        alice.close();
        bob.close();
    }

    /** Our client has no command for it, so the floor library's packet goes from another port of its address. */
    private void askQueuePositionFor(Phone phone) throws IOException {
        List<String> invites = phone.sip("INVITE");
        InetSocketAddress floor = TextCore.stream(invites.get(invites.size() - 1), "application");
        byte[] request = FloorCodec.encode(new FloorPacket(1, new FloorMessage.FloorQueuePositionRequest()));
        Udp socket = site.own(new Udp("127.0.0.1"));
        capture.add(floorPacket(Udp.at("127.0.0.1", socket.port()), floor, request));
        socket.send(floor, request);
    }

    private static Packet floorPacket(InetSocketAddress from, InetSocketAddress to, byte[] octets) {
        return new Packet(Instant.now(), Packet.Kind.FLOOR, true, from, to, octets);
    }

    /** Returns, for each frame, the requested fields that it contains. */
    private List<Map<String, String>> decode(String... fields) throws IOException {
        Path pcap = site.folder().resolve("call.pcap");
        try (PcapWriter writer = new PcapWriter(pcap)) {
            capture.forEach(writer);
        }
        List<String> command = new ArrayList<>(List.of("tshark", "-n", "-r", pcap.toString(), "-T", "fields"));
        // Free ports may be ones that tshark takes for another protocol's.
        capture.stream()
                .flatMap(packet -> Stream.of(packet.source(), packet.destination())
                        .map(end -> "udp.port==" + end.getPort() + ","
                                + (packet.kind() == Packet.Kind.FLOOR
                                        ? "rtcp"
                                        : packet.kind().name().toLowerCase(Locale.ROOT))))
                .distinct()
                .forEach(rule -> command.addAll(List.of("-d", rule)));
        Stream.of(fields).forEach(field -> command.addAll(List.of("-e", field)));
        command.addAll(List.of("-e", "frame.len"));
        Tools.Result result = Tools.run(site.folder(), command);
        assertThat(result.exit()).as(result.output()).isZero();
        return Tools.withoutTracerouteGuesses(result.output())
                .lines()
                .map(line -> line.split("\t", -1))
                .filter(cells -> cells.length > fields.length)
                .map(cells -> IntStream.range(0, fields.length)
                        .filter(i -> !cells[i].isEmpty())
                        .boxed()
                        .collect(Collectors.toMap(i -> fields[i], i -> cells[i])))
                .toList();
    }

    private static boolean isMarked(Map<String, String> frame) {
        return frame.containsKey("_ws.malformed") || frame.containsKey("_ws.expert");
    }

    private static List<Map<String, String>> ofType(List<Map<String, String>> frames, int subtype) {
        return frames.stream()
                .filter(frame -> (Integer.parseInt(frame.getOrDefault("rtcp.app.subtype", "15")) & 15) == subtype)
                .toList();
    }

    private static List<String> values(List<Map<String, String>> frames, String field) {
        return frames.stream()
                .map(frame -> frame.get(field))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }
}
