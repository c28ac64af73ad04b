package org.mcptt.server.cluster.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.ParameterizedType;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.mcptt.server.call.setup.OneTimeAuthorisations;
import org.mcptt.server.cluster.ClusterRequest;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.identity.registry.PublishedSetting;
import org.mcptt.server.identity.registry.Registration;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Transport;

class CodecTest {

    @WireName("CodecTestUnlisted")
    record Unlisted(String key) {}

    /** Has the class name and the fields of a message, but no wire name. */
    record Claim(String key, long epoch) {}

    @WireName("Claim")
    record Renamed(String key, long epoch) {}

    private static final OneTimeAuthorisations.Grant GROUNDS = new OneTimeAuthorisations.Grant("é", "", 300, true);

    @Test
    void aRecordIsPlainProtobufWithTheSchemasNumbers() {
        assertThat(HexFormat.of()
                        .formatHex(
                                WireCodec.of(OneTimeAuthorisations.Grant.class).encode(GROUNDS)))
                .isEqualTo("0a02c3a9" + "18ac02" + "2001");
    }

    @Test
    void aFieldOfALaterVersionIsSkippedAndOneThatIsAbsentIsEmpty() {
        byte[] later = HexFormat.of().parseHex("7a03616263" + "18ac02" + "7005");
        assertThat(WireCodec.of(OneTimeAuthorisations.Grant.class).decode(later))
                .isEqualTo(new OneTimeAuthorisations.Grant("", "", 300, false));
    }

    @Test
    void listsMapsTimesAddressesAndNullsComeBackAsTheyWere() {
        Instant latest = Instant.parse("2100-01-01T00:00:00.123456789Z").plusSeconds(0xFFFF_FFFFL);
        Hop hop = new Hop(Transport.TLS, "::1", 5061, true, new InetSocketAddress(Addresses.parse("::1"), 40000));
        RegistrationRecord record = new RegistrationRecord(
                "sip:ü@x",
                List.of(
                        new Registration(
                                "c", "", true, "i".repeat(70_000), new Flow("h", 1, hop), List.of("", "p"), latest),
                        Registration.opaque("", Instant.EPOCH)),
                List.of(
                        new Binding("u", "p", "", "", latest, new PublishedSetting("t", null, latest)),
                        new Binding("u", "p", "c", "r", latest, null)));
        ForwardingRules rules = ForwardingRules.NONE.with(ForwardingRules.Condition.ALWAYS, Optional.of("sip:b@x"));
        assertThat(WireCodec.of(RegistrationRecord.class).decode(WireCodec.encodeAny(record)))
                .isEqualTo(record);
        assertThat(WireCodec.of(ForwardingRules.class).decode(WireCodec.encodeAny(rules)))
                .isEqualTo(rules);
    }

    /** An empty byte array means a deletion, so an empty list must not be encoded as one. */
    @Test
    void anEmptyListIsNotEncodedAsADeletion() {
        assertThat(WireCodec.ofTexts().encode(List.of())).isNotEmpty();
    }

    @Test
    void aRecordThatTheSchemaLacksIsRefused() {
        assertThatThrownBy(() -> WireCodec.of(Unlisted.class)).hasMessageContaining("CodecTestUnlisted");
    }

    @Test
    void aRecordWithoutAWireNameIsRefused() {
        assertThatThrownBy(() -> WireCodec.of(Claim.class))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll(Claim.class.getName(), "@WireName");
    }

    @Test
    void theWireNameIsIndependentOfTheClassName() {
        assertThat(WireCodec.nameOf(Renamed.class)).isEqualTo("Claim");
    }

    @Test
    void everyClusterRequestAndItsResponseFitTheSchema() {
        List<Class<?>> requests = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("org.mcptt.server").stream()
                        .filter(type -> type.isRecord() && type.isAssignableTo(ClusterRequest.class))
                        .<Class<?>>map(type -> type.reflect())
                        .toList();
        assertThat(requests).hasSizeGreaterThan(10);
        for (Class<?> request : requests) {
            assertThat(WireCodec.of(request)).isNotNull();
            if (request.getGenericInterfaces()[0] instanceof ParameterizedType open) {
                assertThat(WireCodec.of((Class<?>) open.getActualTypeArguments()[0]))
                        .isNotNull();
            }
        }
    }
}
