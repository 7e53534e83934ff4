function varargout = getM(P, varargin)
% getM - the M-representation [s, B, E]
%
% The set is { s + sum_i prod_k(a(k)^E(k,i)) * B(:,i) : a in [0,1]^p }. E is dense, so
% leave it out for a large set.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope), which matter for a cut set.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [s, B, E] = getM(P)

varargout = cell(1, max(nargout, 1));
[varargout{:}] = mrep_mex('get_m', P.id, mrep.internal.parseOptions(varargin));
end
