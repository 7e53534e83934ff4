classdef Copyable < handle
    % Copyable - stands in for MATLAB's class, from which CORA's systems derive
end
