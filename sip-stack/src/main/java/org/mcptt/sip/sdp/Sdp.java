package org.mcptt.sip.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Syntax;

/**
 * A session description (SDP). Lines that our offers and answers do not depend on are discarded.
 *
 * @param id the session ID of the {@code o=} line
 * @param address the session's {@code c=} address; may be empty if each stream has its own
 */
public record Sdp(long id, long version, String address, List<Attribute> attributes, List<Media> media) {
    public static final String MEDIA_TYPE = "application/sdp";

    public Sdp {
        attributes = List.copyOf(attributes);
        media = List.copyOf(media);
    }

    /** Builds a local description. The session that sends it keeps the ID stable and increments the version. */
    public static Sdp of(InetAddress address, List<Attribute> attributes, List<Media> media) {
        long id = ThreadLocalRandom.current().nextLong(1, Integer.MAX_VALUE);
        return new Sdp(id, 1, NetUtil.toAddressString(address), attributes, media);
    }

    /** Throws {@link BadMessageException} if a stream cannot be read. */
    public static Sdp parse(byte[] octets) {
        return new SdpReader().read(new String(octets, UTF_8));
    }

    /**
     * Returns this description with the ID of {@code previous}, and with the next version if anything changed (RFC 3264
     * 8).
     */
    public Sdp following(Sdp previous) {
        Sdp unchanged = new Sdp(previous.id, previous.version, address, attributes, media);
        return unchanged.equals(previous)
                ? previous
                : new Sdp(previous.id, previous.version + 1, address, attributes, media);
    }

    public Optional<Media> speech() {
        return first(Media::isSpeech);
    }

    public Optional<Media> floorControl() {
        return first(Media::isFloorControl);
    }

    private Optional<Media> first(Predicate<Media> wanted) {
        for (Media stream : media) {
            if (wanted.test(stream)) {
                return Optional.of(stream);
            }
        }
        return Optional.empty();
    }

    /**
     * Returns the sections of the answer to this offer. The given ones answer its speech and floor control streams, and
     * all other streams are rejected.
     */
    public List<Media> answeredWith(Media speech, @Nullable Media floorControl) {
        int speechAt = speech().map(media::indexOf).orElse(-1);
        int floorAt = floorControl().map(media::indexOf).orElse(-1);
        List<Media> answer = new ArrayList<>();
        for (int i = 0; i < media.size(); i++) {
            answer.add(
                    i == speechAt
                            ? speech
                            : i == floorAt && floorControl != null
                                    ? floorControl
                                    : media.get(i).rejected());
        }
        return answer;
    }

    public Direction direction(Media stream) {
        return Direction.among(stream.attributes())
                .or(() -> Direction.among(attributes))
                .orElse(Direction.SENDRECV);
    }

    /**
     * Returns the stream's IP address, which may be the unspecified address. It is empty for a host name, which is
     * never resolved.
     */
    public Optional<InetAddress> address(Media stream) {
        return literal(stream.address().isEmpty() ? address : stream.address());
    }

    /**
     * Returns where to send the stream's packets. It is empty for the unspecified address, the old form of hold (RFC
     * 3264 8.4).
     */
    public Optional<InetSocketAddress> destination(Media stream) {
        return address(stream).filter(Sdp::isUnicast).map(ip -> new InetSocketAddress(ip, stream.port()));
    }

    /**
     * Returns where to send the stream's RTCP: to the address in {@code a=rtcp} (RFC 3605), or else to the next port.
     */
    public Optional<InetSocketAddress> rtcpDestination(Media stream) {
        String[] rtcp = SdpReader.words(stream.attribute("rtcp").orElse(""));
        int port = Syntax.isDigits(rtcp[0]) && rtcp[0].length() <= 5 ? Integer.parseInt(rtcp[0]) : stream.port() + 1;
        return (rtcp.length == 4 ? literal(rtcp[3]).filter(Sdp::isUnicast) : Optional.<InetAddress>empty())
                .or(() -> address(stream).filter(Sdp::isUnicast))
                .filter(ip -> port > 0 && port <= 65535)
                .map(ip -> new InetSocketAddress(ip, port));
    }

    private static Optional<InetAddress> literal(String address) {
        return Optional.ofNullable(NetUtil.createInetAddressFromIpAddressString(address));
    }

    private static boolean isUnicast(InetAddress address) {
        return !address.isAnyLocalAddress() && !address.isMulticastAddress();
    }

    public Body toBody() {
        StringBuilder out = new StringBuilder(512);
        line(out, 'v', "0");
        line(out, 'o', "- " + id + " " + version + " " + connection(address.isEmpty() ? "0.0.0.0" : address));
        line(out, 's', "-");
        line(out, 'c', connection(address));
        line(out, 't', "0 0");
        attributes.forEach(attribute -> line(out, 'a', attribute.toString()));
        for (Media stream : media) {
            line(
                    out,
                    'm',
                    stream.type() + " " + stream.port() + " " + stream.protocol() + " "
                            + String.join(" ", stream.formats()));
            line(out, 'i', stream.title());
            line(out, 'c', connection(stream.address()));
            stream.bandwidths().forEach(bandwidth -> line(out, 'b', bandwidth));
            stream.attributes().forEach(attribute -> line(out, 'a', attribute.toString()));
        }
        return Body.of(MEDIA_TYPE, out.toString());
    }

    private static void line(StringBuilder out, char type, String value) {
        if (!value.isEmpty()) {
            out.append(type).append('=').append(value).append("\r\n");
        }
    }

    private static String connection(String address) {
        return address.isEmpty() ? "" : (address.indexOf(':') < 0 ? "IN IP4 " : "IN IP6 ") + address;
    }
}
