function R = overapproximate(P, h, varargin)
% overapproximate - a tight set around P with at most h >= dim(P) basis vectors
%
% It is far tighter than reduce, so a loop can call it at every step. Start with h = 5 * dim(P).
% A set without cuts gives one without, and a cut set may keep fewer than h constraints.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    X = mrep.Polytope.fromBox([-1; -1], [1; 1]);
%    for k = 1:50
%        X = overapproximate(convHull([0.9 0.3; -0.3 0.9] * X, [0.9 0.2; -0.2 0.9] * X), 10);
%    end

R = mrep.Polytope('overapproximate', P.id, mrep.internal.asDouble(h), ...
    mrep.internal.parseOptions(varargin));
end
