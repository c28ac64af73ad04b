package org.mcptt.server.identity.trust;

import java.net.InetAddress;
import java.util.List;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Link;

/** An IP address or a CIDR block. */
public record AddressBlock(InetAddress base, int prefix) {
    /** Parses an address or a block. Throws {@link IllegalArgumentException} with a message for the user. */
    public static AddressBlock parse(String text) {
        String[] halves = text.split("/", 2);
        InetAddress base = Addresses.parse(halves[0]);
        int bits = base.getAddress().length * 8;
        if (halves.length == 2 && (!halves[1].matches("\\d{1,3}") || Integer.parseInt(halves[1]) > bits)) {
            throw new IllegalArgumentException("the prefix length of '" + text + "' is not a number from 0 to " + bits);
        }
        return new AddressBlock(base, halves.length == 2 ? Integer.parseInt(halves[1]) : bits);
    }

    static boolean anyContains(List<AddressBlock> blocks, Link source) {
        for (AddressBlock block : blocks) {
            if (block.contains(source.remote().getAddress())) {
                return true;
            }
        }
        return false;
    }

    boolean contains(InetAddress address) {
        byte[] ours = base.getAddress();
        byte[] theirs = address.getAddress();
        if (ours.length != theirs.length) {
            return false;
        }
        for (int i = 0; i * 8 < prefix; i++) {
            int mask = (0xFF00 >> Math.min(8, prefix - i * 8)) & 0xFF;
            if (((ours[i] ^ theirs[i]) & mask) != 0) {
                return false;
            }
        }
        return true;
    }
}
