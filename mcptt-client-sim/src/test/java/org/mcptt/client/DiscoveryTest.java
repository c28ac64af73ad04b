package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.client.FakeDirectNetwork.DirectClient;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.Explanation;
import org.mcptt.client.offnetwork.Profile;
import org.mcptt.client.offnetwork.discovery.DiscoveryMessage;
import org.mcptt.sip.body.AnswerMode;

/** Tests solicited and unsolicited off-network discovery. */
class DiscoveryTest {
    private static final String BOB_FOUND = "discovered bob address=10.0.0.2:8809 how=";

    private final FakeDirectNetwork network = new FakeDirectNetwork(1);

    private static ClientBuilder member(Duration announcing, String... groups) {
        Profile defaults = Profile.UNRESTRICTED;
        Profile profile = new Profile(
                null, defaults.rights(), null, null, List.of(groups), 0, defaults.callTimers(), defaults.floorTimers());
        return McpttClient.builder()
                .direct(direct -> direct.profile(profile)
                        .announce(announcing)
                        .neighbour("10.0.0.1")
                        .neighbour("10.0.0.2")
                        .neighbour("10.0.0.3"));
    }

    private List<String> discoveryMessages() {
        return network.sent.stream()
                .flatMap(packet -> packet.discovery().stream())
                .map(message -> message.type() + " " + Explanation.nameOf(message.user()))
                .toList();
    }

    @Test
    void aCallSolicitsItsCalleeWhoAloneRespondsAndWhoseSettingDecidesTheMode() {
        DirectClient alice = network.addClient("alice", member(null, "fire"));
        DirectClient bob = network.addClient("bob", member(null, "fire").answer(AnswerMode.AUTOMATIC));
        network.addClient("carol", member(null, "fire"));
        alice.call("bob");
        assertThat(alice.takeEvents())
                .startsWith("calling bob", BOB_FOUND + "solicited", "connected bob codec=PCMU floor=true");
        assertThat(bob.takeEvents()).startsWith("incoming alice mode=automatic floor=true");
        assertThat(discoveryMessages()).containsExactly("SOLICITATION alice", "SOLICITATION alice", "RESPONSE bob");
    }

    @Test
    void aGroupSolicitationFindsItsMembersOnceEach() {
        DirectClient alice = network.addClient("alice", member(null, "fire", "medics", "police"));
        network.addClient("bob", member(null, "fire"));
        network.addClient("carol", member(null, "medics"));
        alice.handset.discoverGroup("fire");
        network.clock.elapseSeconds(2);
        assertThat(alice.takeEvents()).containsExactly(BOB_FOUND + "solicited");
        alice.handset.discoverGroup(null);
        assertThat(alice.takeEvents()).hasSize(2);
        alice.handset.discoverGroup("police");
        network.clock.elapseSeconds(2);
        assertThat(alice.takeEvents()).singleElement().asString().startsWith("unreachable group=police");
        assertThatThrownBy(() -> alice.handset.discoverGroup("fir")).hasMessageContaining("did you mean 'fire'");
    }

    @Test
    void anAnnouncedUserIsCalledWithoutASolicitation() {
        DirectClient alice = network.addClient("alice", member(null, "fire"));
        DirectClient bob = network.addClient("bob", member(Duration.ofSeconds(5), "fire"));
        network.clock.elapseSeconds(60);
        assertThat(alice.takeEvents()).containsExactly(BOB_FOUND + "announced");
        alice.call("bob");
        assertThat(bob.takeEvents()).startsWith("incoming alice mode=manual floor=true");
        assertThat(discoveryMessages()).containsOnly("ANNOUNCEMENT bob");
    }

    @Test
    void anAnnouncementExpiresOrIsTakenBack() {
        DirectClient alice = network.addClient("alice", member(null, "fire"));
        DirectClient bob = network.addClient("bob", member(Duration.ofSeconds(5), "fire"));
        alice.takeEvents();
        network.drop(any -> true);
        network.clock.elapseSeconds(14.9);
        assertThat(alice.takeEvents()).isEmpty();
        network.clock.elapseSeconds(0.1);
        assertThat(alice.takeEvents()).containsExactly("expired bob");

        network.drop(any -> false);
        network.clock.elapseSeconds(5);
        bob.handset.switchOff(() -> {});
        assertThat(alice.takeEvents()).containsExactly(BOB_FOUND + "announced", "expired bob");
    }

    @Test
    void anAbsentUserIsUnreachableAndSoIsOneInAnotherGroup() {
        DirectClient alice = network.addClient("alice", member(null, "fire"));
        network.addClient("bob", member(Duration.ofSeconds(5), "medics"));
        alice.handset.discoverUser(HandsetFixture.id("bob"));
        alice.call("carol");
        network.clock.elapseSeconds(1.3);
        String why = ": discovery got no response; it asked 10.0.0.2:8810, 10.0.0.3:8810";
        assertThat(alice.takeEvents())
                .containsExactly("calling carol", "unreachable bob" + why, "ended carol cause=unreachable 404" + why);
        assertThat(network.takeMonpMessages()).isEmpty();
    }

    @Test
    void withNobodyNamedNothingIsSent() {
        DirectClient alice = network.addClient("alice", McpttClient.builder());
        alice.call("bob");
        network.clock.elapseSeconds(10);
        assertThat(alice.takeEvents())
                .last()
                .asString()
                .endsWith("there is nobody to ask: give --peer or --neighbours");
        assertThat(network.sent).isEmpty();
    }

    @Test
    void aFixedPeerWithoutDiscoveryIsRungAndCannotBeMovedByAnAnnouncement() {
        DirectClient alice =
                network.addClient("alice", McpttClient.builder().direct(direct -> direct.peer("bob", "10.0.0.3")));
        network.addClient("bob", member(Duration.ofSeconds(1), "all").answer(AnswerMode.AUTOMATIC));
        alice.call("bob");
        network.clock.elapseSeconds(1.3);
        assertThat(network.sent)
                .filteredOn(packet -> packet.monp().isPresent())
                .extracting(Packet::destination)
                .containsExactly(FakeDirectNetwork.addressOf("carol"));
        assertThat(network.takeMonpMessages()).containsExactly("0 alice SETUP REQUEST (manual)");
    }

    @Test
    void aCallCancelledDuringDiscoveryIsNeverPlaced() {
        DirectClient alice = network.addClient("alice", member(null, "fire"));
        network.addClient("bob", member(null, "fire"));
        alice.call("bob");
        alice.hangUpAndAssertDone();
        network.clock.elapseSeconds(2);
        assertThat(network.takeMonpMessages()).isEmpty();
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
