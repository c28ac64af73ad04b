package org.mcptt.sip.body;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;

/** The poc-settings body (RFC 4354), of which MCPTT private calls use the answer mode. */
public record PocSettings(List<Entity> entities) {
    public static final String EVENT = "poc-settings";
    public static final String MEDIA_TYPE = "application/poc-settings+xml";

    /** One client's settings. */
    public record Entity(String id, @Nullable AnswerMode answerMode) {}

    public PocSettings {
        entities = List.copyOf(entities);
    }

    static PocSettings parse(byte[] octets) {
        return new PocSettings(Xml.read(EVENT, EVENT, octets).descendants("entity").stream()
                .map(entity -> new Entity(entity.attributes().getOrDefault("id", ""), answerMode(entity)))
                .toList());
    }

    private static @Nullable AnswerMode answerMode(XmlElement entity) {
        List<XmlElement> found = entity.descendants("answer-mode");
        if (found.isEmpty()) {
            return null;
        }
        return AnswerMode.named(found.get(0).text())
                .orElseThrow(
                        () -> new BadMessageException("answer-mode in poc-settings is neither automatic nor manual"));
    }

    /**
     * Returns the mode of the entity with this ID, or else of the first entity that has a mode, because some handsets
     * use arbitrary IDs.
     */
    public Optional<AnswerMode> answerModeOf(String clientId) {
        return entities.stream()
                .filter(entity -> entity.answerMode() != null)
                .min(Comparator.comparing(entity -> !entity.id().equals(clientId)))
                .map(Entity::answerMode);
    }

    public Body toBody() {
        return Xml.write(
                Headers.of("Content-Type", MEDIA_TYPE),
                "urn:oma:params:xml:ns:poc:poc-settings",
                XmlElement.parent(
                        EVENT,
                        Map.of(),
                        entities.stream().map(PocSettings::write).toList()));
    }

    private static XmlElement write(Entity entity) {
        List<XmlElement> settings = entity.answerMode() == null
                ? List.of()
                : List.of(XmlElement.parent(
                        "am-settings",
                        Map.of(),
                        List.of(XmlElement.leaf(
                                "answer-mode", entity.answerMode().settingValue()))));
        return XmlElement.parent("entity", Map.of("id", entity.id()), settings);
    }
}
