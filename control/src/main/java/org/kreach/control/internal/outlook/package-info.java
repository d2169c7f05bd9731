/**
 * What a policy leads to beside its probability: forecast bands, costs, times, and the worst start.
 * Uses {@code question}, {@code solve} and {@code plan}.
 */
@NullMarked
package org.kreach.control.internal.outlook;

import org.jspecify.annotations.NullMarked;
