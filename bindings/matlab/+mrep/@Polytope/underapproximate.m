function R = underapproximate(P, h, varargin)
% underapproximate - a set inside P with at most h basis vectors and no constraints
%
% It errs inward: each of its points is in P. Any h will do, and h = 0 gives a point. A set without
% cuts that is small enough comes back as it is.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope.fromZonotope([0; 0], [cos(1:20); sin(1:20)]);
%    R = underapproximate(P, 4)

R = mrep.Polytope('underapproximate', P.id, mrep.internal.asDouble(h), ...
    mrep.internal.parseOptions(varargin));
end
