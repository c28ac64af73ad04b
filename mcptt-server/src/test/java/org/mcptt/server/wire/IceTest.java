package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.stream.Collectors;
import org.ice4j.TransportAddress;
import org.ice4j.ice.Agent;
import org.ice4j.ice.CandidateType;
import org.ice4j.ice.Component;
import org.ice4j.ice.HostCandidate;
import org.ice4j.ice.IceMediaStream;
import org.ice4j.ice.KeepAliveStrategy;
import org.ice4j.ice.RemoteCandidate;
import org.ice4j.ice.harvest.HarvestConfig;
import org.ice4j.socket.IceUdpSocketWrapper;
import org.ice4j.socket.MultiplexingDatagramSocket;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mcptt.floor.ice.Ice4jSettings;

/**
 * Tests the server's ICE against a full ICE agent. Alice's agent has no harvester, and only the loopback candidates
 * that the test gives it.
 */
class IceTest {
    private static final byte[] FLOOR_REQUEST = HexFormat.of().parseHex("80cc0002111111114d435054");
    private static final byte[] FLOOR_RELEASE = HexFormat.of().parseHex("84cc0002111111114d435054");
    private static final byte[] SPEECH = HexFormat.of().parseHex("8080000100000a0011111111" + "55".repeat(160));

    @RegisterExtension
    final Site site = new Site();

    private Agent agent;

    @BeforeAll
    static void keepIce4jOnThisHost() {
        Ice4jSettings.apply();
        assertThat(HarvestConfig.config.enableAwsHarvester()).isFalse();
        assertThat(HarvestConfig.config.stunMappingCandidateHarvesterAddresses())
                .isEmpty();
    }

    @Test
    void aFullAgentConnectsFromTheSdpThenSpeaksAndHears() throws IOException {
        TextCore core = site.own(new TextCore());
        core.register(Site.address(site.start(site.configuration(core.section() + "media: {ports: any}"))));
        Udp bobsRtp = site.own(new Udp("127.0.0.1"));
        Udp bobsFloor = site.own(new Udp("127.0.0.1"));
        Udp unread = site.own(new Udp("127.0.0.1"));
        agent = new Agent();
        site.own(agent::free);
        agent.setUseDynamicPorts(false);
        agent.setControlling(true);
        IceMediaStream audio = agent.createMediaStream("audio");
        IceMediaStream control = agent.createMediaStream("application");
        Udp rtp = component(audio);
        component(audio);
        Udp floor = component(control);

        // The default destination is of no use, so only the checks can tell the server where Alice is.
        String offer = TextCore.sdp("a=ice-ufrag:" + agent.getLocalUfrag() + "\na=ice-pwd:" + agent.getLocalPassword()
                + "\nm=audio " + unread.port() + " RTP/AVP 0\na=rtcp:" + unread.port() + "\n" + candidates(audio)
                + "m=application " + unread.port() + " udp MCPTT\n" + candidates(control));
        TextCore.Call call = core.call(
                offer,
                TextCore.sdp("m=audio " + bobsRtp.port() + " RTP/AVP 0\nm=application " + bobsFloor.port()
                        + " udp MCPTT\n"));
        String answer = call.answerToAlice();
        assertThat(answer).contains("a=ice-lite\r\n");
        assertThat(call.offerToBob()).doesNotContain("a=ice-", "a=candidate");
        learn(audio, answer);
        learn(control, answer);
        agent.startConnectivityEstablishment();
        Tools.eventually(() -> assertThat(agent.getState().isEstablished()).isTrue());

        floor.send(TextCore.stream(answer, "application"), FLOOR_REQUEST);
        awaitSubtype(floor, 1);
        rtp.send(TextCore.stream(answer, "audio"), SPEECH);
        assertThat(bobsRtp.next()).isEqualTo(SPEECH);
        floor.send(TextCore.stream(answer, "application"), FLOOR_RELEASE);
        awaitSubtype(floor, 5);

        bobsFloor.send(TextCore.stream(call.offerToBob(), "application"), FLOOR_REQUEST);
        awaitSubtype(floor, 2);
        bobsRtp.send(TextCore.stream(call.offerToBob(), "audio"), SPEECH);
        assertThat(rtp.next()).isEqualTo(SPEECH);
    }

    /** Granted is 1, Taken 2 and Idle 5 (TS 24.380 8.2.2). */
    private static void awaitSubtype(Udp floor, int subtype) throws IOException {
        byte[] packet;
        do {
            packet = floor.next();
        } while ((packet[0] & 0x0f) != subtype);
    }

    private Udp component(IceMediaStream stream) throws IOException {
        Component component = agent.createComponent(stream, KeepAliveStrategy.SELECTED_ONLY, false);
        MultiplexingDatagramSocket socket = new MultiplexingDatagramSocket(new InetSocketAddress("127.0.0.9", 0));
        HostCandidate candidate = new HostCandidate(new IceUdpSocketWrapper(socket), component);
        component.addLocalCandidate(candidate);
        agent.getStunStack().addSocket(candidate.getStunSocket(null));
        return new Udp(socket);
    }

    private static String candidates(IceMediaStream stream) {
        return stream.getComponents().stream()
                .flatMap(component -> component.getLocalCandidates().stream())
                .map(candidate -> "a=" + candidate + "\n")
                .collect(Collectors.joining());
    }

    private static void learn(IceMediaStream stream, String answer) {
        stream.setRemoteUfrag(TextCore.find(answer, "^a=ice-ufrag:(\\S+)"));
        stream.setRemotePassword(TextCore.find(answer, "^a=ice-pwd:(\\S+)"));
        String section = TextCore.find(answer, "(?s)^m=" + stream.getName() + "(.*?)(^m=|\\z)");
        for (Component component : stream.getComponents()) {
            String[] words = TextCore.find(
                            section, "^a=candidate:(\\S+ " + component.getComponentID() + " UDP .*) typ host")
                    .split(" ", -1);
            component.addRemoteCandidate(new RemoteCandidate(
                    new TransportAddress(words[4], Integer.parseInt(words[5]), org.ice4j.Transport.UDP),
                    component,
                    CandidateType.HOST_CANDIDATE,
                    words[0],
                    Long.parseLong(words[3]),
                    null));
        }
    }
}
