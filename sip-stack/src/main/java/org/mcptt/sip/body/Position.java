package org.mcptt.sip.body;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipMessage;

/**
 * A user's position in degrees, as carried in the location body of an emergency alert (TS 24.379 F.3, TS 23.032 6.1).
 */
public record Position(double latitude, double longitude) {
    private static final int SIGN = 1 << 23;

    /** Throws {@link IllegalArgumentException} with a message for the user. */
    public Position {
        if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
            throw new IllegalArgumentException("a latitude is from -90 to 90, and a longitude from -180 to 180");
        }
    }

    /** Returns the position in a message, or empty if it is missing or malformed. An alert is valid without one. */
    public static Optional<Position> in(SipMessage message) {
        try {
            return Bodies.of(message).all(McpttInfo.LOCATION_MEDIA_TYPE).stream()
                    .findFirst()
                    .map(part -> Xml.read("location", "location-info", part.octets()))
                    .flatMap(root -> coordinate(root, "latitude")
                            .flatMap(latitude ->
                                    coordinate(root, "longitude").map(longitude -> decode(latitude, longitude))));
        } catch (BadMessageException unreadable) {
            return Optional.empty();
        }
    }

    private static Optional<Integer> coordinate(XmlElement root, String name) {
        return root.descendants(name).stream()
                .findFirst()
                .map(found -> found.children().isEmpty()
                        ? found.text()
                        : found.children().get(0).text())
                .filter(digits -> digits.matches("\\d{1,8}"))
                .map(Integer::valueOf)
                .filter(value -> value < 2 * SIGN);
    }

    /** Each coded number stands for a range of degrees. This returns the middle of that range. */
    private static Position decode(int latitude, int longitude) {
        return new Position(
                (latitude < SIGN ? 90 : -90) * (latitude % SIGN + 0.5) / SIGN,
                180 * ((longitude < SIGN ? longitude : longitude - 2 * SIGN) + 0.5) / SIGN);
    }

    /** Builds the location body of an emergency alert, which needs one even if the position is unknown. */
    public static Body emergencyReport(@Nullable Position position) {
        XmlElement location = XmlElement.parent(
                "CurrentLocation", Map.of(), position == null ? List.of() : List.of(position.toXml()));
        XmlElement report = XmlElement.parent("Report", Map.of("ReportType", "Emergency"), List.of(location));
        return Xml.write(
                Headers.of("Content-Type", McpttInfo.LOCATION_MEDIA_TYPE),
                "urn:3gpp:ns:mcpttLocationInfo:1.0",
                XmlElement.parent("location-info", Map.of(), List.of(report)));
    }

    private XmlElement toXml() {
        int east = (int) Math.floor(longitude * SIGN / 180) & (2 * SIGN - 1);
        int north = Math.min(SIGN - 1, (int) (Math.abs(latitude) * SIGN / 90)) | (latitude < 0 ? SIGN : 0);
        return XmlElement.parent(
                "CurrentCoordinate", Map.of(), List.of(element("longitude", east), element("latitude", north)));
    }

    private static XmlElement element(String name, int value) {
        return XmlElement.parent(
                name, Map.of("type", "Normal"), List.of(XmlElement.leaf("threebytes", String.valueOf(value))));
    }

    /** Shows the position to a precision of about ten metres. */
    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.4f,%.4f", latitude, longitude);
    }
}
