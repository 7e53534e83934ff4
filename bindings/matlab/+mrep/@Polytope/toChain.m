function R = toChain(P, varargin)
% toChain - the same set as the chain of its vertices
%
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    Q = mrep.Polytope.fromBox([-1; -1], [1; 1]);
%    R = toChain(Q)

R = mrep.Polytope('to_chain', P.id, mrep.internal.parseOptions(varargin));
end
