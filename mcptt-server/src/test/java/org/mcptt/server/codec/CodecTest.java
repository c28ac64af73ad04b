package org.mcptt.server.codec;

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
import org.mcptt.server.member.Question;
import org.mcptt.server.registry.Binding;
import org.mcptt.server.registry.Enrolment;
import org.mcptt.server.registry.Registration;
import org.mcptt.server.registry.Setting;
import org.mcptt.server.rights.Permits;
import org.mcptt.server.state.WireName;
import org.mcptt.server.user.ForwardingRules;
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

    private static final Permits.Grounds GROUNDS = new Permits.Grounds("é", "", 300, true);

    @Test
    void aRecordIsPlainProtobufWithTheSchemasNumbers() {
        assertThat(HexFormat.of().formatHex(Codec.of(Permits.Grounds.class).encode(GROUNDS)))
                .isEqualTo("0a02c3a9" + "18ac02" + "2001");
    }

    @Test
    void aFieldOfALaterVersionIsSkippedAndOneThatIsAbsentIsEmpty() {
        byte[] later = HexFormat.of().parseHex("7a03616263" + "18ac02" + "7005");
        assertThat(Codec.of(Permits.Grounds.class).decode(later)).isEqualTo(new Permits.Grounds("", "", 300, false));
    }

    @Test
    void listsMapsTimesAddressesAndNullsComeBackAsTheyWere() {
        Instant latest = Instant.parse("2100-01-01T00:00:00.123456789Z").plusSeconds(0xFFFF_FFFFL);
        Hop hop = new Hop(Transport.TLS, "::1", 5061, true, new InetSocketAddress(Addresses.parse("::1"), 40000));
        Enrolment enrolment = new Enrolment(
                "sip:ü@x",
                List.of(
                        new Registration(
                                "c", "", true, "i".repeat(70_000), new Flow("h", 1, hop), List.of("", "p"), latest),
                        Registration.opaque("", Instant.EPOCH)),
                List.of(
                        new Binding("u", "p", "", "", latest, new Setting("t", null, latest)),
                        new Binding("u", "p", "c", "r", latest, null)));
        ForwardingRules rules = ForwardingRules.NONE.with(ForwardingRules.Condition.ALWAYS, Optional.of("sip:b@x"));
        assertThat(Codec.of(Enrolment.class).decode(Codec.encodeAny(enrolment))).isEqualTo(enrolment);
        assertThat(Codec.of(ForwardingRules.class).decode(Codec.encodeAny(rules)))
                .isEqualTo(rules);
    }

    /** No octets stand for a deletion. */
    @Test
    void anEmptyListIsNotNothing() {
        assertThat(Codec.ofTexts().encode(List.of())).isNotEmpty();
    }

    @Test
    void aRecordThatTheSchemaLacksIsRefused() {
        assertThatThrownBy(() -> Codec.of(Unlisted.class)).hasMessageContaining("CodecTestUnlisted");
    }

    @Test
    void aRecordWithoutAWireNameIsRefused() {
        assertThatThrownBy(() -> Codec.of(Claim.class))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll(Claim.class.getName(), "@WireName");
    }

    @Test
    void theWireNameIsIndependentOfTheClassName() {
        assertThat(Codec.nameOf(Renamed.class)).isEqualTo("Claim");
    }

    @Test
    void everyQuestionAndItsAnswerFitTheSchema() {
        List<Class<?>> questions = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("org.mcptt.server").stream()
                        .filter(type -> type.isRecord() && type.isAssignableTo(Question.class))
                        .<Class<?>>map(type -> type.reflect())
                        .toList();
        assertThat(questions).hasSizeGreaterThan(10);
        for (Class<?> question : questions) {
            assertThat(Codec.of(question)).isNotNull();
            if (question.getGenericInterfaces()[0] instanceof ParameterizedType open) {
                assertThat(Codec.of((Class<?>) open.getActualTypeArguments()[0]))
                        .isNotNull();
            }
        }
    }
}
