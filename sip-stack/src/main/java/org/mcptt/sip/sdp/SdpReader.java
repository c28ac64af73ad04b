package org.mcptt.sip.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Syntax;

/** Parses one SDP. It accepts any line ending and any order of lines within a section, and ignores unknown lines. */
final class SdpReader {
    private static final int MAX_STREAMS = 16;
    private static final int MAX_FORMATS = 128;
    private static final int MAX_ATTRIBUTES = 512;

    private final List<Section> sections = new ArrayList<>();
    private Section current = new Section("");

    private static final class Section {
        final String mediaLine;
        final List<String> bandwidths = new ArrayList<>();
        final List<Attribute> attributes = new ArrayList<>();
        String address = "";
        String title = "";
        String origin = "";

        Section(String mediaLine) {
            this.mediaLine = mediaLine;
        }
    }

    Sdp read(String text) {
        Section session = current;
        text.lines().map(String::strip).forEach(this::line);
        if (sections.isEmpty()) {
            throw new BadMessageException(session.origin.isEmpty() ? 400 : 488, "the SDP has no m= line");
        }
        List<Media> media = sections.stream().map(SdpReader::media).toList();
        for (Media stream : media) {
            if (stream.port() > 0 && stream.address().isEmpty() && session.address.isEmpty()) {
                throw new BadMessageException("the SDP has no c= line for its " + stream.type() + " stream");
            }
        }
        String[] origin = words(session.origin);
        return new Sdp(number(origin, 1), number(origin, 2), session.address, session.attributes, media);
    }

    private void line(String line) {
        if (line.length() < 2 || line.charAt(1) != '=' || line.indexOf('\0') >= 0) {
            return;
        }
        String value = line.substring(2).strip();
        switch (line.charAt(0)) {
            case 'm' -> {
                if (sections.size() == MAX_STREAMS) {
                    throw new BadMessageException(488, "the SDP has more than " + MAX_STREAMS + " streams");
                }
                current = new Section(value);
                sections.add(current);
            }
            case 'o' -> current.origin = value;
            case 'c' -> current.address = address(value);
            case 'i' -> current.title = CommonStrings.intern(value);
            case 'b' -> {
                if (!value.isEmpty()) {
                    current.bandwidths.add(value);
                }
            }
            case 'a' -> {
                // The limit bounds the work, because session-level attributes are searched again for each stream.
                if (current.attributes.size() == MAX_ATTRIBUTES) {
                    throw new BadMessageException(
                            488, "a section of the SDP has more than " + MAX_ATTRIBUTES + " attributes");
                }
                Attribute attribute = Attribute.parse(value);
                if (!attribute.name().isEmpty()) {
                    current.attributes.add(attribute);
                }
            }
            default -> {}
        }
    }

    private static String address(String connection) {
        String[] fields = words(connection);
        if (fields.length != 3) {
            throw new BadMessageException("an SDP c= line is not IN, IP4 or IP6, and an address");
        }
        return fields[2].split("/", -1)[0].strip();
    }

    private static Media media(Section section) {
        String[] fields = words(section.mediaLine);
        String port = fields.length < 4 ? "" : fields[1].split("/", -1)[0];
        if (!Syntax.isDigits(port)
                || port.length() > 5
                || Integer.parseInt(port) > 65535
                || fields.length > 3 + MAX_FORMATS) {
            throw new BadMessageException("an SDP m= line is not a type, a port, a protocol and formats");
        }
        Arrays.setAll(fields, index -> CommonStrings.intern(fields[index]));
        return new Media(
                fields[0],
                Integer.parseInt(port),
                fields[2],
                Arrays.asList(fields).subList(3, fields.length),
                section.address,
                section.title,
                section.bandwidths,
                section.attributes);
    }

    private static long number(String[] fields, int index) {
        return index < fields.length && Syntax.isDigits(fields[index]) && fields[index].length() <= 18
                ? Long.parseLong(fields[index])
                : 0;
    }

    /** Splits stripped text at whitespace. The result has at least one element. */
    static String[] words(String text) {
        boolean single = text.indexOf('\t') < 0 && !text.contains("  ");
        return single ? text.split(" ", -1) : text.split("\\s+", -1);
    }
}
