function varargout = getChain(P)
% getChain - the C-representation [s, B, e] of a chain
%
% For another set, call toChain first.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [s, B, e] = getChain(P)

varargout = cell(1, max(nargout, 1));
[varargout{:}] = mrep_mex('get_chain', P.id);
end
