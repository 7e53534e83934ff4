function Z = minimalInvariantSet(A, W, within, varargin)
% minimalInvariantSet - a set Z that holds A*Z + W, within a distance of the least one on each axis
%
% The disturbance W is an mrep.Polytope, which may be flat and need not hold 0. An A that is not
% stable raises mrep:value. Takes the option 'Timeout' (see mrep.Polytope).
%
% Example:
%    Z = mrep.minimalInvariantSet(0.5, mrep.Polytope([-1 1]), 1e-6)

W = mrep.Polytope(W);
Z = mrep.Polytope('minimal_invariant_set', mrep.internal.asDouble(A), W.id, ...
                  mrep.internal.asDouble(within), mrep.internal.parseOptions(varargin));
end
