function t = scalingToHold(P, Q, origin, varargin)
% scalingToHold - the least t for which origin + t * (P - origin) holds Q, or Inf if none does
%
% The origin must be in P. If Q has more than three dimensions, t errs upward by up to 1e-6 * t.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope.fromBox([-1; -1], [1; 1]);
%    t = scalingToHold(P, mrep.Polytope([0 2 0; 0 0 3]), [0; 0])

[P, Q] = mrep.internal.bothSets(P, Q);
t = mrep_mex('scaling_to_hold', P.id, Q.id, mrep.internal.asDouble(origin), ...
    mrep.internal.parseOptions(varargin));
end
