package org.mcptt.server.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.mcptt.input.Findings;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;
import org.mcptt.input.YamlNode;
import org.mcptt.server.call.CallPolicy;
import org.mcptt.server.cluster.ClusterSettings;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.token.TokenPolicy;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.media.relay.RelaySettings;
import org.mcptt.server.service.forwarding.ForwardingMode;

/**
 * A configuration that has passed every check that needs no socket.
 *
 * @param needsSetting whether {@code calls.no-setting} is {@code reject}
 * @param emergencyPriority a Resource-Priority value
 * @param remarks things that the operator should know, each with its file and line
 * @param labPasswords where a user's password or the cluster's secret is that of the examples, which is public
 */
public record Config(
        String domain,
        UserDirectory directory,
        SipSettings sip,
        List<Partner> partners,
        Optional<TokenPolicy> tokens,
        MediaPolicy media,
        Located<RelaySettings> relay,
        CallPolicy calls,
        boolean needsSetting,
        ForwardingMode forwarding,
        String emergencyPriority,
        OperationsSettings operations,
        Optional<Located<ClusterSettings>> cluster,
        List<String> remarks,
        List<Location> labPasswords) {

    /** Throws {@link InputException}, with a line for each mistake in the file and in the users. */
    public static Config read(Path file) {
        Findings findings = new Findings();
        return new ConfigReader(YamlNode.read(file, findings), findings).read();
    }
}
