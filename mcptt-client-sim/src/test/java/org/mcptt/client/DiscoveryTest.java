package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.client.Air.Radio;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.Explanation;
import org.mcptt.client.offnetwork.Profile;
import org.mcptt.client.offnetwork.discovery.DiscoveryMessage;
import org.mcptt.sip.body.AnswerMode;

class DiscoveryTest {
    private static final String BOB_FOUND = "discovered bob address=10.0.0.2:8809 how=";

    private final Air air = new Air(1);

    private static ClientBuilder member(Duration announcing, String... groups) {
        Profile usual = Profile.UNRESTRICTED;
        Profile profile = new Profile(
                null, usual.rights(), null, null, List.of(groups), 0, usual.callTimers(), usual.floorTimers());
        return McpttClient.builder()
                .direct(direct -> direct.profile(profile)
                        .announce(announcing)
                        .neighbour("10.0.0.1")
                        .neighbour("10.0.0.2")
                        .neighbour("10.0.0.3"));
    }

    private List<String> discoveryMessages() {
        return air.sent.stream()
                .flatMap(packet -> packet.discovery().stream())
                .map(message -> message.type() + " " + Explanation.nameOf(message.user()))
                .toList();
    }

    @Test
    void aCallSolicitsItsCalleeWhoAloneRespondsAndWhoseSettingDecidesTheMode() {
        Radio alice = air.radio("alice", member(null, "fire"));
        Radio bob = air.radio("bob", member(null, "fire").answer(AnswerMode.AUTOMATIC));
        air.radio("carol", member(null, "fire"));
        alice.call("bob");
        assertThat(alice.events())
                .startsWith("calling bob", BOB_FOUND + "solicited", "connected bob codec=PCMU floor=true");
        assertThat(bob.events()).startsWith("incoming alice mode=automatic floor=true");
        assertThat(discoveryMessages()).containsExactly("SOLICITATION alice", "SOLICITATION alice", "RESPONSE bob");
    }

    @Test
    void aGroupSolicitationFindsItsMembersOnceEach() {
        Radio alice = air.radio("alice", member(null, "fire", "medics", "police"));
        air.radio("bob", member(null, "fire"));
        air.radio("carol", member(null, "medics"));
        alice.handset.discoverGroup("fire");
        air.clock.elapseSeconds(2);
        assertThat(alice.events()).containsExactly(BOB_FOUND + "solicited");
        alice.handset.discoverGroup(null);
        assertThat(alice.events()).hasSize(2);
        alice.handset.discoverGroup("police");
        air.clock.elapseSeconds(2);
        assertThat(alice.events()).singleElement().asString().startsWith("unreachable group=police");
        assertThatThrownBy(() -> alice.handset.discoverGroup("fir")).hasMessageContaining("did you mean 'fire'");
    }

    @Test
    void anAnnouncedUserIsCalledWithoutASolicitation() {
        Radio alice = air.radio("alice", member(null, "fire"));
        Radio bob = air.radio("bob", member(Duration.ofSeconds(5), "fire"));
        air.clock.elapseSeconds(60);
        assertThat(alice.events()).containsExactly(BOB_FOUND + "announced");
        alice.call("bob");
        assertThat(bob.events()).startsWith("incoming alice mode=manual floor=true");
        assertThat(discoveryMessages()).containsOnly("ANNOUNCEMENT bob");
    }

    @Test
    void anAnnouncementExpiresOrIsTakenBack() {
        Radio alice = air.radio("alice", member(null, "fire"));
        Radio bob = air.radio("bob", member(Duration.ofSeconds(5), "fire"));
        alice.events();
        air.lose(any -> true);
        air.clock.elapseSeconds(14.9);
        assertThat(alice.events()).isEmpty();
        air.clock.elapseSeconds(0.1);
        assertThat(alice.events()).containsExactly("expired bob");

        air.lose(any -> false);
        air.clock.elapseSeconds(5);
        bob.handset.switchOff(() -> {});
        assertThat(alice.events()).containsExactly(BOB_FOUND + "announced", "expired bob");
    }

    @Test
    void anAbsentUserIsUnreachableAndSoIsOneInAnotherGroup() {
        Radio alice = air.radio("alice", member(null, "fire"));
        air.radio("bob", member(Duration.ofSeconds(5), "medics"));
        alice.handset.discoverUser(Bench.id("bob"));
        alice.call("carol");
        air.clock.elapseSeconds(1.3);
        String why = ": discovery got no response; it asked 10.0.0.2:8810, 10.0.0.3:8810";
        assertThat(alice.events())
                .containsExactly("calling carol", "unreachable bob" + why, "ended carol cause=unreachable 404" + why);
        assertThat(air.monp()).isEmpty();
    }

    @Test
    void withNobodyNamedNothingIsSent() {
        Radio alice = air.radio("alice", McpttClient.builder());
        alice.call("bob");
        air.clock.elapseSeconds(10);
        assertThat(alice.events()).last().asString().endsWith("there is nobody to ask: give --peer or --neighbours");
        assertThat(air.sent).isEmpty();
    }

    @Test
    void aFixedPeerWithoutDiscoveryIsRungAndCannotBeMovedByAnAnnouncement() {
        Radio alice = air.radio("alice", McpttClient.builder().direct(direct -> direct.peer("bob", "10.0.0.3")));
        air.radio("bob", member(Duration.ofSeconds(1), "all").answer(AnswerMode.AUTOMATIC));
        alice.call("bob");
        air.clock.elapseSeconds(1.3);
        assertThat(air.sent)
                .filteredOn(packet -> packet.monp().isPresent())
                .extracting(Packet::destination)
                .containsExactly(Air.addressOf("carol"));
        assertThat(air.monp()).containsExactly("0 alice SETUP REQUEST (manual)");
    }

    @Test
    void aCallCancelledDuringDiscoveryIsNeverPlaced() {
        Radio alice = air.radio("alice", member(null, "fire"));
        air.radio("bob", member(null, "fire"));
        alice.call("bob");
        alice.hangUp();
        air.clock.elapseSeconds(2);
        assertThat(air.monp()).isEmpty();
    }

    @Test
    void aSolicitationIsTheseOctets() {
        byte[] octets = HexFormat.of()
                .parseHex("4d434431" + "02" + "abcdef" + "01" + "0000" + "000161" + "01" + "000167" + "01" + "000162");
        DiscoveryMessage message = new DiscoveryMessage(
                DiscoveryMessage.MessageType.SOLICITATION, 0xABCDEF, AnswerMode.MANUAL, 0, "a", List.of("g"), "b");
        assertThat(message.encode()).isEqualTo(octets);
        assertThat(DiscoveryMessage.decode(octets)).isEqualTo(message);
    }
}
