function P = unlessEmpty(command, varargin)
% unlessEmpty - the polytope that a command of the gateway makes, or [] if the set is empty

P = mrep_mex(command, varargin{:});
if ~isempty(P)
    P = mrep.Polytope('id', P);
end
end
