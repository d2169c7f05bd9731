/**
 * Ready-made systems, noise distributions and sampling plans, and the sampler that turns a system
 * into transitions.
 */
@NullMarked
package org.kreach.dynamics;

import org.jspecify.annotations.NullMarked;
