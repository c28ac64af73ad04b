package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.Arrays;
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
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.ice.Ice4jSettings;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.floor.packet.FloorCodec;

/**
 * Tests the relay against a full ICE agent (ice4j) as Bob. The agent has no harvester, and only loopback candidates.
 */
class IceAgentTest extends RelayFixture {
    private final IceCredentials ours = IceCredentials.random();
    private Agent agent;

    @BeforeAll
    static void keepIce4jOnThisHost() {
        Ice4jSettings.apply();
        assertThat(HarvestConfig.config.enableAwsHarvester()).isFalse();
        assertThat(HarvestConfig.config.stunMappingCandidateHarvesterAddresses())
                .isEmpty();
    }

    @AfterEach
    void freeAgent() {
        agent.free();
    }

    @ParameterizedTest(name = "starts as controlling: {0}")
    @ValueSource(booleans = {true, false})
    void aFullAgentConnectsAndGetsTheCallsMedia(boolean controlling) throws Exception {
        ring(false, false);
        agent = new Agent();
        agent.setUseDynamicPorts(false);
        agent.setControlling(controlling);
        IceMediaStream audio = stream("audio");
        DatagramSocket rtp = component(audio, forBob.rtp());
        DatagramSocket rtcp = component(audio, forBob.rtcp());
        DatagramSocket floor = component(stream("application"), forBob.floor());
        loop.perform(() -> relay.ice(CALLEE, ours, agent.getLocalUfrag()));

        agent.startConnectivityEstablishment();
        awaitCondition(() -> agent.getState().isOver());
        assertThat(agent.getState().isEstablished()).isTrue();
        answer(CALLER);
        alice.rtp().send(forAlice.rtp(), speech(1));
        alice.rtcp().send(forAlice.rtcp(), REPORT);

        assertThat(next(rtp)).isEqualTo(speech(1));
        assertThat(next(rtcp)).isEqualTo(REPORT);
        assertThat(FloorCodec.decode(next(floor)).get(0).displayName()).isEqualTo("Floor Taken");
        rtcp.send(new DatagramPacket(REPORT, REPORT.length, new InetSocketAddress(ip(HOST), forBob.rtcp())));
        assertThat(alice.rtcp().next()).isEqualTo(REPORT);
    }

    private IceMediaStream stream(String name) {
        IceMediaStream stream = agent.createMediaStream(name);
        stream.setRemoteUfrag(ours.ufrag());
        stream.setRemotePassword(ours.password());
        return stream;
    }

    private DatagramSocket component(IceMediaStream stream, int relayPort) throws IOException {
        Component component = agent.createComponent(stream, KeepAliveStrategy.SELECTED_ONLY, false);
        MultiplexingDatagramSocket socket = new MultiplexingDatagramSocket(0, ip("127.0.0.9"));
        socket.setSoTimeout(20_000);
        HostCandidate candidate = new HostCandidate(new IceUdpSocketWrapper(socket), component);
        component.addLocalCandidate(candidate);
        agent.getStunStack().addSocket(candidate.getStunSocket(null));
        component.addRemoteCandidate(new RemoteCandidate(
                new TransportAddress(HOST, relayPort, org.ice4j.Transport.UDP),
                component,
                CandidateType.HOST_CANDIDATE,
                "1",
                2130706432L - component.getComponentID(),
                null));
        return socket;
    }

    private static byte[] next(DatagramSocket socket) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
        socket.receive(packet);
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }
}
